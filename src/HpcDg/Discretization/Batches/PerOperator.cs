using HpcDg.Discretization.Elements;
using HpcDg.Numerics;

namespace HpcDg.Discretization.Batches;

/// <summary>Something made once for each shape and degree of a layout, and found for a batch in one step.</summary>
internal sealed class PerOperator<T>
{
    /// <summary>Post-processing goes one beyond the highest.</summary>
    const int Degrees = ReferenceElement.HighestDegree + 2;

    readonly T[] items = new T[Enum.GetValues<Shape>().Length * Degrees];

    public PerOperator(BatchLayout layout, Func<ElementOperator, T> make)
    {
        foreach (ElementOperator op in layout.Operators) items[Key(op)] = make(op);
    }

    public T this[Batch batch] => items[Key(batch.Operator)];

    static int Key(ElementOperator op) => (int)op.Shape * Degrees + op.Degree;
}
