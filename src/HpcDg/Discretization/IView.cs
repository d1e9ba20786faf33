using HpcDg.Meshes;
using HpcDg.Numerics;

namespace HpcDg.Discretization;

/// <summary>Writes every field of one element at the sampler's points, as [point][Fields, then Backdrop].</summary>
internal delegate void Sampler(int element, Span<double> values);

/// <summary>One rank's share of a solution, element by element, as stations and field files see it whatever the method.</summary>
internal interface IView
{
    MeshPart Mesh { get; }

    /// <summary>What users see: eta, u, v and the species.</summary>
    IReadOnlyList<string> Fields { get; }

    /// <summary>What goes to the field files only, such as depth.</summary>
    IReadOnlyList<string> Backdrop { get; }

    /// <summary>Whether there can be dry land. A sample there has eta on the bed, which is the first of the backdrop, and all else zero.</summary>
    bool CanDry => false;

    int Degree(int element);

    /// <summary>Prepares to sample the elements of one shape and degree at the given points.</summary>
    Sampler SampleAt(Shape shape, int degree, IReadOnlyList<ReferencePoint> points);
}
