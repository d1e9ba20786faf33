using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Numerics;

namespace HpcDg.Cases;

/// <summary>The degree of each element, from <c>space.order</c>.</summary>
internal sealed class Orders(Formula order)
{
    /// <summary>What an element costs, for the partitioner.</summary>
    public int Weight(Shape shape, Vertex centre) => shape.Nodes((int)Math.Clamp(At(centre), 0, ReferenceElement.HighestDegree));

    public byte[] Of(MeshPart mesh)
    {
        var degrees = new byte[mesh.Count];
        for (int element = 0; element < degrees.Length; element++)
        {
            double degree = order.Value.Constant ?? At(mesh.Centre(element));
            degrees[element] = double.IsInteger(degree) && degree is >= 0 and <= ReferenceElement.HighestDegree
                ? (byte)degree
                : throw new InputException(
                    order.Where,
                    $"{order.Key} is {degree} in {mesh.DescribeElement(element)}. It must be a whole number from 0 to {ReferenceElement.HighestDegree}.");
        }
        return degrees;
    }

    double At(Vertex centre) => order.Value.Constant ?? order.Value.Evaluate(name => name switch { "x" => centre.X, "y" => centre.Y, _ => centre.Z });
}
