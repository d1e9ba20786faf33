namespace HpcDg.Time;

internal enum Splitting
{
    None,
    Strang,
}
