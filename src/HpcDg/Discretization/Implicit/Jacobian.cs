using HpcDg.Algebra;
using HpcDg.Algebra.Matrices;

namespace HpcDg.Discretization.Implicit;

/// <summary>
/// The derivative of a group's tested rates by its modes. A block exists only once it has held something other than zero: an upwind
/// flux and LDG leave about half of them out.
/// </summary>
internal sealed class Jacobian(ElementGraph graph, int[] variables)
{
    readonly double[]?[][] blocks = [.. graph.Stencils.Select(stencil => new double[]?[stencil.Length])];

    public int[] Variables => variables;

    /// <summary>Of this rank. It only grows.</summary>
    public long Blocks { get; private set; }

    /// <summary>Counts the times that it has been probed.</summary>
    public long Version { get; set; }

    /// <param name="entry">A place in the element's stencil.</param>
    public void SetColumn(int element, int entry, int column, ReadOnlySpan<double> values)
    {
        ref double[]? block = ref blocks[element][entry];
        if (block is null && !values.ContainsAnyExcept(0)) return;
        if (block is null) (block, Blocks) = (new double[values.Length * graph.Modes(graph.Stencils[element][entry]) * variables.Length], Blocks + 1);
        values.CopyTo(block.AsSpan(column * values.Length));
    }

    public BlockId[] ColumnsOf(int element) =>
        [.. graph.Stencils[element].Where((_, entry) => blocks[element][entry] is not null).Select(graph.Id)];

    public void AddTo(BlockMatrix matrix, double scale)
    {
        for (int element = 0; element < blocks.Length; element++)
        {
            for (int entry = 0; entry < blocks[element].Length; entry++)
            {
                if (blocks[element][entry] is { } block)
                    Vectors.AddScaled(scale, block, matrix.Block(element, graph.Id(graph.Stencils[element][entry]).Number).Values);
            }
        }
    }
}
