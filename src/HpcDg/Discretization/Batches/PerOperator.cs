using HpcDg.Discretization.Elements;
using HpcDg.Numerics;

namespace HpcDg.Discretization.Batches;

/// <summary>Something made once for each shape and degree of a layout, and found for a batch in one step.</summary>
internal sealed class PerOperator<T>
{
    readonly T[] items = new T[2 * (ReferenceElement.HighestDegree + 1)];

    public PerOperator(BatchLayout layout, Func<ElementOperator, T> make)
    {
        foreach (ElementOperator op in layout.Operators) items[Key(op)] = make(op);
    }

    public T this[Batch batch] => items[Key(batch.Operator)];

    static int Key(ElementOperator op) => 2 * op.Degree + (int)op.Shape;
}
