using HpcDg.Discretization.Batches;

namespace HpcDg.Discretization;

/// <summary>A view of the state itself, which checkpoints save and restore.</summary>
internal interface ISolution : IView
{
    /// <summary>The number of conserved variables at each node.</summary>
    int Variables { get; }

    /// <summary>A mask of the nodes that are wet now, valid until the next call; null if nothing can be dry.</summary>
    Field? WetNodes() => null;

    /// <summary>Copies out an element's conserved variables, as [node][variable].</summary>
    void Export(int element, Span<double> values);

    void Import(int element, ReadOnlySpan<double> values);
}
