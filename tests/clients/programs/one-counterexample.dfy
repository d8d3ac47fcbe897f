function Twice(n: int): int { 2 * n }

method Lookup(a: array<int>, m: map<int, int>, i: int)
  requires a.Length == 3 && 1 < i < a.Length
  requires i in m && m[i] == 20
{
  assert a[i] != Twice(m[i]) + 1; // error
}
