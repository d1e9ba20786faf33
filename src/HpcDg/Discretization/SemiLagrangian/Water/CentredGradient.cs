using System.Numerics;
using System.Runtime.InteropServices;
using HpcDg.Algebra.Matrices;

namespace HpcDg.Discretization.SemiLagrangian.Water;

/// <summary>What the modes of one cell add to the gradient at the points of another, times their volumes, as [point][axis][mode].</summary>
internal sealed record Influence(Cell Cell, int Modes, double[] Block)
{
    public Span<double> Along(int point, int axis) => Block.AsSpan((2 * point + axis) * Modes, Modes);

    /// <summary>As <see cref="Dense"/> takes it.</summary>
    public ReadOnlySpan<double> Matrix => Block.AsSpan(..^Panel.Slack);
}

/// <summary>
/// The gradient of the elevation with the mean of the two sides on each face (Bassi and Rebay 1997). The divergence of the discharge
/// is its transpose, so gravity waves keep their energy. It needs no penalty, since the velocity is one degree higher.
/// </summary>
internal sealed class CentredGradient
{
    readonly Atlas atlas;

    /// <summary>Collective.</summary>
    /// <param name="givesLevel">Whether a boundary's elevation is given. Elsewhere it is that inside.</param>
    public CentredGradient(Atlas atlas, Predicate<int> givesLevel)
    {
        this.atlas = atlas;
        atlas.Complete(atlas.Own.Length, element => _ = Around(atlas.Own[element]).SelectMany(Around).Count(), share: () => { });
        Patches = [.. atlas.Own.Union(atlas.Own.SelectMany(Around)).Select(cell => (cell, Influences(cell, givesLevel)))];
    }

    /// <summary>Of the rank's cells, and then of their other neighbours.</summary>
    public (Cell Cell, Influence[] Influences)[] Patches { get; }

    /// <summary>A cell and its neighbours.</summary>
    public IEnumerable<Cell> Around(Cell cell) => [cell, .. Enumerable.Range(0, cell.Edges.Length).Select(face => atlas.Across(cell, face)).OfType<Cell>()];

    /// <summary>Collective. The gradient at the rank's points, as if given elevations were zero.</summary>
    public void Apply(PointField<double> modes, Span<Complex> slopes)
    {
        atlas.Share(modes);
        foreach (Cell cell in atlas.Own)
        {
            for (int p = 0; p < cell.Basis.Points; p++)
            {
                Complex sum = 0;
                foreach (Influence from in Patches[cell.Index].Influences)
                    sum += new Complex(Vectors.LocalDot(from.Along(p, 0), modes[from.Cell]), Vectors.LocalDot(from.Along(p, 1), modes[from.Cell]));
                slopes[cell.First + p] = sum / cell.Volumes[p];
            }
        }
    }

    /// <summary>Collective. Adds what a discharge brings to each mode of the rank's cells. It crosses only boundaries that give the elevation.</summary>
    public void AddConvergence(PointField<Complex> discharge, PointField<double> tested)
    {
        atlas.Share(discharge);
        foreach ((Cell cell, Influence[] influences) in Patches)
        {
            ReadOnlySpan<double> components = MemoryMarshal.Cast<Complex, double>(discharge[cell]);
            foreach (Influence to in influences)
            {
                if (atlas.Owns(to.Cell)) Dense.AddProduct(1, to.Matrix, components, tested[to.Cell][..to.Modes], to.Modes);
            }
        }
    }

    static Influence Empty(Cell cell, Cell from) =>
        new(from, LevelModes.Of(from).Count, new double[2 * cell.Basis.Points * LevelModes.Of(from).Count + Panel.Slack]);

    static void Add(Influence influence, int point, Complex direction, double[] modes)
    {
        Vectors.AddScaled(direction.Real, modes, influence.Along(point, 0));
        Vectors.AddScaled(direction.Imaginary, modes, influence.Along(point, 1));
    }

    static void AddFace(Influence influence, Complex direction, double[][] lift)
    {
        for (int p = 0; p < lift.Length; p++) Add(influence, p, direction, lift[p]);
    }

    Influence[] Influences(Cell cell, Predicate<int> givesLevel)
    {
        (LevelModes modes, Influence own) = (LevelModes.Of(cell), Empty(cell, cell));
        for (int p = 0; p < cell.Basis.Points; p++)
        {
            (Complex r, Complex s) = cell.Tangents(cell.Basis.Rule.Points[p]);
            Add(own, p, -cell.Basis.Rule.Weights[p] * Plane.Left(s), modes.SlopesR[p]);
            Add(own, p, cell.Basis.Rule.Weights[p] * Plane.Left(r), modes.SlopesS[p]);
        }

        List<Influence> all = [own];
        foreach ((int face, Edge edge) in cell.Edges.Index())
        {
            double outerShare = !edge.Link.IsBoundary ? 0.5 : givesLevel(edge.Link.Index) ? 1 : 0;
            Complex outward = outerShare * edge.HalfLength * edge.Normal;
            AddFace(own, -outward, modes.Lift(face, modes, face, isAcross: false));
            if (atlas.Across(cell, face) is not { } neighbour) continue;
            all.Add(Empty(cell, neighbour));
            AddFace(all[^1], outward, modes.Lift(face, LevelModes.Of(neighbour), edge.Link.Face, isAcross: true));
        }
        return [.. all];
    }
}
