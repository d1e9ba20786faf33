namespace HpcDg.Physics;

internal enum RiemannSolver
{
    Hllc,
    Rusanov,
}

internal enum FrictionLaw
{
    Linear,
    Quadratic,
    Manning,
}

internal enum BoundaryType
{
    Wall,
    Elevation,
    Discharge,
    Radiation,
    Exact,
}
