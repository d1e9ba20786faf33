using HpcDg.Meshes;
using HpcDg.Numerics;

namespace HpcDg.Discretization.Limiters;

/// <summary>A polynomial may pass its bounds a little between the points at which it is limited. A station there shows the bound.</summary>
internal sealed class BoundedView(IView view, SpeciesBounds bounds, int firstSpecies) : IView
{
    public MeshPart Mesh => view.Mesh;

    public IReadOnlyList<string> Fields => view.Fields;

    public IReadOnlyList<string> Backdrop => view.Backdrop;

    public bool CanDry => view.CanDry;

    public int Degree(int element) => view.Degree(element);

    public Sampler SampleAt(Shape shape, int degree, IReadOnlyList<ReferencePoint> points)
    {
        (Sampler sample, int fields, int width) = (view.SampleAt(shape, degree, points), Fields.Count, Fields.Count + Backdrop.Count);
        return (element, values) =>
        {
            sample(element, values);
            for (int field = firstSpecies; field < fields; field++)
            {
                (double low, double high) = bounds[field - firstSpecies];
                for (int i = field; i < points.Count * width; i += width) values[i] = Math.Clamp(values[i], low, high);
            }
        };
    }
}
