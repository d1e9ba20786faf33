namespace HpcDg.Time;

/// <summary>The explicit schemes, and from <see cref="BackwardEuler"/> on those that solve.</summary>
internal enum Scheme
{
    Euler,
    Ssprk2,
    Ssprk3,
    Ssprk32,
    Lsrk4,
    BackwardEuler,
    Theta,
    TrBdf2,
    Imex,
    Sisl,
}
