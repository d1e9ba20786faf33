namespace HpcDg.Time;

/// <summary>Why a run stops before its end. Where ranks differ, the later one counts.</summary>
internal enum StopCause
{
    None,
    WallLimit,
    Signal,
}
