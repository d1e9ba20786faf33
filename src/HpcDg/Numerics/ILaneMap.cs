namespace HpcDg.Numerics;

/// <summary>A linear map between two sets of points of an element, applied to [point][variable] data.</summary>
internal unsafe interface ILaneMap
{
    /// <summary>No two of the three blocks may overlap.</summary>
    void Apply(Lanes* input, Lanes* output, int variables, Lanes* scratch);
}
