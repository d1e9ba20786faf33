namespace HpcDg.Time;

internal enum Scheme
{
    Euler,
    Ssprk2,
    Ssprk3,
    Lsrk4,
}
