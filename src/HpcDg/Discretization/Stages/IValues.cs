namespace HpcDg.Discretization.Stages;

/// <summary>The values of a batch that a stage advances, by their places in its [node][variable] block.</summary>
internal interface IValues
{
    nint Count { get; }

    nint this[nint index] { get; }
}

internal readonly struct AllValues(nint count) : IValues
{
    public nint Count => count;

    public nint this[nint index] => index;
}

internal readonly unsafe struct SomeValues(int* places, nint count) : IValues
{
    public nint Count => count;

    public nint this[nint index] => places[index];
}
