// A periodic channel over a seamount: the upper half of an ellipse with axes of 20 and 100, centred on the bottom.
// To make the mesh again: gmsh -2 -format msh41 seamount.geo

size = 7;

Point(1) = {-50, -100, 0, size};
Point(2) = {-10, -100, 0, size};
Point(3) = {0, -50, 0, size / 3.22};
Point(4) = {10, -100, 0, size};
Point(5) = {50, -100, 0, size};
Point(6) = {50, 0, 0, size};
Point(7) = {-50, 0, 0, size};
Point(8) = {0, -100, 0, size};

Line(1) = {1, 2};
Ellipse(2) = {2, 8, 3, 3};
Ellipse(3) = {3, 8, 3, 4};
Line(4) = {4, 5};
Line(5) = {5, 6};
Line(6) = {6, 7};
Line(7) = {1, 7};
Curve Loop(1) = {1:6, -7};
Plane Surface(1) = {1};

Periodic Curve {5} = {7} Translate {100, 0, 0};

Physical Curve("top") = {6};
Physical Curve("bottom") = {1:4};
Physical Curve("left") = {7};
Physical Curve("right") = {5};
Physical Surface("water") = {1};
