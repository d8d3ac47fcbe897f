method Swap(x: bv8) returns (y: bv8)
{
  assert x.RotateLeft(8) == x;
  y := x.RotateLeft(4);
  assert y == x.RotateRight(4);
}
