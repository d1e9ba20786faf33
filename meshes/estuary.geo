// A funnel estuary with an island, in metres. The sea is at x = 0 and the river comes in at x = length.
// To make the mesh again: gmsh -2 -format msh41 estuary.geo

length = 12000;
seaWidth = 4000;
riverWidth = 400;
seaCell = 210;
riverCell = 190;

// Points on the south bank (from 100) and the north bank (from 200), every 200 m along a meandering centre line.
last = 60;
For k In {0:last}
  s = k / last;
  centre = 450 * s * Sin(4 * Pi * s);
  width = riverWidth + (seaWidth - riverWidth) * (1 - s)^2;
  cell = seaCell + (riverCell - seaCell) * s;
  Point(100 + k) = {s * length, centre - width / 2, 0, cell};
  Point(200 + k) = {s * length, centre + width / 2, 0, cell};
EndFor

// The outfall is the north bank from x = 6000 to 6200, as a single edge.
outfall = 230;
Spline(1) = {100:100 + last};
Line(2) = {100 + last, 200 + last};
Spline(3) = {200 + last:outfall + 1:-1};
Line(4) = {outfall + 1, outfall};
Spline(5) = {outfall:200:-1};
Line(6) = {200, 100};
Transfinite Curve{2} = 3;
Transfinite Curve{4} = 2;

// The island is an ellipse of 1400 m by 600 m about (3000, -200).
For k In {0:15}
  Point(300 + k) = {3000 + 700 * Cos(k * Pi / 8), -200 + 300 * Sin(k * Pi / 8), 0, 190};
EndFor
Spline(7) = {300:315, 300};

Curve Loop(1) = {1:6};
Curve Loop(2) = {7};
Plane Surface(1) = {1, 2};

Physical Curve("sea") = {6};
Physical Curve("river") = {2};
Physical Curve("shore") = {1, 3, 5, 7};
Physical Curve("outfall") = {4};
Physical Surface("water") = {1};

Mesh.Algorithm = 6; // Frontal-Delaunay
Mesh.Smoothing = 10;
