using System.Numerics;
using HpcDg.Algebra;
using HpcDg.Algebra.Matrices;
using HpcDg.Discretization.Implicit;
using HpcDg.Discretization.Stages;
using HpcDg.Meshes;

namespace HpcDg.Discretization.SemiLagrangian.Water;

/// <summary>How the volume that passes a point in a step answers to a rise of the elevation: by Drift * rise - Conductance * its gradient.</summary>
internal readonly record struct Response(Complex Conductance, Complex Drift)
{
    /// <summary>Relative to its own size.</summary>
    public double Distance(Response other) => Math.Sqrt(
        Squared(Conductance - other.Conductance) / Squared(Conductance) + Squared(Drift - other.Drift) / Math.Sqrt(Squared(Conductance)));

    static double Squared(Complex value) => Plane.Dot(value, value);
}

/// <summary>The equation for the rise of the elevation that is left when the velocity is eliminated. It joins a cell to its neighbours' neighbours.</summary>
internal sealed class Helmholtz
{
    /// <summary>Responses that differ by less than the first share have the same matrix, and by less than the second the same preconditioner.</summary>
    const double Same = 1e-11, Alike = 0.3;

    readonly Atlas atlas;
    readonly CentredGradient gradient;
    readonly OpenSea sea;
    readonly Phases phases;
    readonly BlockMatrix matrix;
    readonly LinearSystem system;
    readonly Response[] assembled, factored;
    readonly double[] right, solution, passing;
    readonly bool isDirect;

    /// <summary>Collective.</summary>
    public Helmholtz(MeshPart mesh, Atlas atlas, CentredGradient gradient, OpenSea sea, SolverSettings settings, Phases phases)
    {
        (this.atlas, this.gradient, this.sea, this.phases, isDirect) = (atlas, gradient, sea, phases, settings.Method == SolverMethod.Direct);
        matrix = new(atlas.Ranks, [.. atlas.Own.Select(cell => Row(mesh, cell))]);
        (Solver, Responses, assembled, factored) = (new(matrix, settings), new(atlas), new Response[atlas.OwnPoints], new Response[atlas.OwnPoints]);
        (right, solution) = (new double[matrix.Length], new double[matrix.Length]);
        system = new(matrix, right);
        passing = new double[gradient.Patches.SelectMany(patch => patch.Influences).Select(from => from.Block.Length).DefaultIfEmpty().Max()];
    }

    public LinearSolver Solver { get; }

    public PointField<Response> Responses { get; }

    /// <summary>Collective. The system for the present responses.</summary>
    /// <param name="implicitStep">For how long the new discharges of the open sea act.</param>
    /// <param name="tested">The volume that each mode lacks.</param>
    public LinearSystem System(double implicitStep, PointField<double> tested)
    {
        if (Renews(assembled, Same)) Assemble(implicitStep);
        foreach (Cell cell in atlas.Own) tested[cell][..Part(right, cell).Length].CopyTo(Part(right, cell));
        phases.End(Phase.Assembly);
        return system;
    }

    /// <summary>Collective. Solves the last system.</summary>
    public void Solve(PointField<double> rise)
    {
        if (!isDirect && !Renews(factored, Alike)) Solver.KeepPreconditioner();
        Solver.Prepare();
        phases.End(Phase.Factor);
        Array.Clear(solution);
        Solver.Solve(right, solution);
        foreach (Cell cell in atlas.Own) Part(solution, cell).CopyTo(rise[cell]);
        phases.End(Phase.Solve);
    }

    static void AddSquare(Block block, double scale, double[] modes)
    {
        for (int j = 0; j < modes.Length; j++) Vectors.AddScaled(scale * modes[j], modes, block.Values.Slice(j * modes.Length, modes.Length));
    }

    Span<double> Part(double[] vector, Cell cell) => vector.AsSpan(matrix.Start(cell.Index), matrix.Rows[cell.Index].Unknowns.Length);

    BlockRow Row(MeshPart mesh, Cell cell)
    {
        var modes = LevelModes.Of(cell);
        BlockId[] columns = [.. gradient.Around(cell).SelectMany(gradient.Around).Select(other => new BlockId(other.Outline.Number, other.Outline.Rank))];
        return new(cell.Outline.Number, modes.Unknowns, columns)
        {
            Vertices = [.. Enumerable.Range(0, modes.Corners).Select(corner => mesh.VertexNumber(cell.Index, corner))],
            Hats = modes.Hats,
        };
    }

    /// <summary>Collective. Replaces a copy of the responses if they have moved too far from it.</summary>
    bool Renews(Response[] copy, double allowed)
    {
        double furthest = 0;
        for (int i = 0; i < copy.Length; i++) furthest = Math.Max(furthest, Responses[i].Distance(copy[i]));
        if (atlas.Ranks.Max(furthest) <= allowed) return false;
        Responses.Own.CopyTo(copy);
        return true;
    }

    void Assemble(double implicitStep)
    {
        atlas.Share(Responses);
        matrix.Clear();
        foreach ((Cell cell, Influence[] influences) in gradient.Patches)
        {
            foreach (Influence from in influences)
            {
                ReadOnlySpan<double> volumes = Passing(cell, from, isOwn: from == influences[0]);
                foreach (Influence to in influences)
                {
                    if (atlas.Owns(to.Cell)) Dense.AddProduct(-1, to.Matrix, volumes, matrix.Block(to.Cell.Index, from.Cell.Outline.Number).Values, to.Modes);
                }
            }
        }
        foreach (Cell cell in atlas.Own)
        {
            Block diagonal = matrix.Block(cell.Index, cell.Outline.Number);
            double[][] modes = LevelModes.Of(cell).Values;
            for (int p = 0; p < modes.Length; p++) AddSquare(diagonal, cell.Volumes[p], modes[p]);
        }
        for (int k = 0; k < sea.Responses.Length; k++)
        {
            RimPoint point = sea.Rim.Points[k];
            AddSquare(matrix.Block(point.Cell.Index, point.Cell.Outline.Number), implicitStep * point.Length * sea.Responses[k], sea.Modes[k]);
        }
    }

    /// <summary>What each mode of an influence makes pass the points of a cell, as [mode][point][axis].</summary>
    ReadOnlySpan<double> Passing(Cell cell, Influence from, bool isOwn)
    {
        (int points, double[][] values) = (cell.Basis.Points, LevelModes.Of(cell).Values);
        for (int p = 0; p < points; p++)
        {
            Complex conductance = Responses[cell.First + p].Conductance / cell.Volumes[p], drift = Responses[cell.First + p].Drift;
            ReadOnlySpan<double> x = from.Along(p, 0), y = from.Along(p, 1);
            for (int mode = 0; mode < from.Modes; mode++)
            {
                Complex volume = (isOwn ? values[p][mode] * drift : 0) - conductance * new Complex(x[mode], y[mode]);
                (passing[2 * (mode * points + p)], passing[2 * (mode * points + p) + 1]) = (volume.Real, volume.Imaginary);
            }
        }
        return passing.AsSpan(0, 2 * points * from.Modes);
    }
}
