function f(int): int;

procedure P(x: int, w: bv8, m: [int]int)
  requires 6 < x && x < 8 && f(x) == -3 && f(0) == 1 && m[x] == 2;
{
  assert w != 5bv8; // error
}
