// A quarter of a ring, in quads. Its arcs are chords, so it has many cells around and few along the radius.
// gmsh -2 quarter-annulus.geo -format msh41
inner = 60960;
outer = 152400;

Point(1) = {0, 0, 0};
Point(2) = {inner, 0, 0};
Point(3) = {outer, 0, 0};
Point(4) = {0, outer, 0};
Point(5) = {0, inner, 0};
Line(1) = {2, 3};
Circle(2) = {3, 1, 4};
Line(3) = {4, 5};
Circle(4) = {5, 1, 2};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

Transfinite Curve{1, 3} = 7;
Transfinite Curve{2, 4} = 33;
Transfinite Surface{1};
Recombine Surface{1};

Physical Curve("sea") = {2};
Physical Curve("coast") = {1, 3, 4};
Physical Surface("water") = {1};
