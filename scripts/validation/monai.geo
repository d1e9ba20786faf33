// The tank of the Monai valley: triangles of 8 cm at sea, 3.5 cm along the coast and 1 cm in the gully.
Point(1) = {0, 0, 0};
Point(2) = {5.488, 0, 0};
Point(3) = {5.488, 3.402, 0};
Point(4) = {0, 3.402, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Curve Loop(1) = {1, 2, 3, 4};
Plane Surface(1) = {1};
Physical Curve("sea") = {4};
Physical Surface("tank") = {1};

Field[1] = MathEval;
Field[1].F = "Min(Max(0.035, Min(0.08, 0.035 + 0.045 * (3.2 - x))), Max(0.01, 0.1 * Sqrt((x - 5.1)^2 + (y - 1.88)^2)))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
