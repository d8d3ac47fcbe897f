method Swap(x: bv8) returns (y: bv8)
{
  assert x.RotateLeft(8) == x;
  y := x.RotateLeft(3);
  assert y == x.RotateRight(4); // error
}
