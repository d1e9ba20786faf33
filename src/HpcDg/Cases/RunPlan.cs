using HpcDg.Cases.Advice;
using HpcDg.Cases.Reading;
using HpcDg.Parallel;
using HpcDg.Time;

namespace HpcDg.Cases;

/// <summary>What a run would take, as far as its first state tells.</summary>
/// <param name="Bytes">The memory of the largest rank, without what output needs for a moment.</param>
internal sealed record RunPlan(
    string Title, long Elements, long Nodes, int Degree, IReadOnlyList<string> Fields, Scheme? Scheme, double Step, double Duration, int Ranks, long Bytes)
{
    /// <summary>Whether the first step says little of the rest.</summary>
    public bool Lengthens { get; init; }

    public bool IsSplit { get; init; }

    public bool IsBox { get; init; }

    /// <summary>With local steps, how many times less work they are.</summary>
    public double? LocalGain { get; init; }

    /// <summary>Collective.</summary>
    public static RunPlan Of(Simulation simulation)
    {
        (Communicator ranks, TimeSettings time) = (simulation.Space.Ranks, simulation.Settings.Time);
        double first = simulation.NextOutput(time.Start);
        double matrices = simulation.Stepper is SolvingStepper ? simulation.Method.SolverBytes(diffusionAlone: simulation.Scheme == Time.Scheme.Imex) : 0;
        return new(
            simulation.Settings.Title, simulation.Solution.Mesh.GlobalCount, simulation.Space.GlobalNodes, simulation.Method.Degree,
            simulation.Solution.Fields, simulation.Scheme, Math.Min(simulation.Stepper.StepTowards(first), first - time.Start),
            time.End - time.Start, ranks.Size, ranks.GatherAll(Environment.WorkingSet + (long)matrices).Max())
        {
            IsSplit = simulation.Stepper.Strang is not null,
            LocalGain = (simulation.Stepper as LocalStepper)?.Gain,
            IsBox = simulation.Settings.Mesh.Box is not null,
            Lengthens = simulation.Stepper is ImplicitStepper { FollowsCurvature: true }
                || (simulation.Stepper.Strang is not null && time.Step is null && double.IsInfinity(simulation.Stepper.StableStep)),
        };
    }

    /// <summary>Choices that are allowed, but likely to end badly.</summary>
    public static IEnumerable<string> Warnings(Simulation simulation)
    {
        (TimeSettings time, double stable) = (simulation.Settings.Time, simulation.Stepper.StableStep);
        foreach (string note in simulation.Settings.Notes.Concat(Cautions.Of(simulation)).Concat(simulation.Analyses?.Warnings(time.End) ?? []))
            yield return note;
        if (simulation.Settings.Solver is { } solver && !simulation.Stepper.Solves)
            yield return $"{solver.Where}: [solver] has no effect, because the time scheme is explicit.";
        if (time.IsSteady && simulation.Settings.Checkpoint.WallLimit is not null)
            yield return "checkpoint.wall_limit has no effect, because a steady run has no state to keep until it has its answer.";
        if (time.Step is { } step && !simulation.Stepper.IsAlwaysStable && step.Value > 1.5 * stable)
            yield return $"{step.Where}: time.dt = {step.Value:G4} is above the step of {stable:G3} that is known to be safe at the start.";
        if (simulation.Scheme == Time.Scheme.Euler && simulation.Method.Degree > 0)
            yield return "Euler's scheme lets waves grow slowly above order 0, at any step. Prefer ssprk2 or ssprk3 for a long run.";
        bool hasRectangles = simulation.Settings.Mesh.Source.Grid is { Shape: not Numerics.Shape.Triangle };
        bool isViscous = simulation.Problem.Motion is Physics.WaterMotion { Viscosity.IsZero: false };
        if ((isViscous || simulation.Problem.Diffuses) && simulation.Method.Degree == 0 && !hasRectangles)
            yield return (isViscous ? "Viscosity" : "Diffusion") + " at order 0 converges only on rectangles and intervals. Elsewhere, use order 1 or more.";
    }

    public IEnumerable<string> Describe() =>
    [
        Title,
        IsBox ? "size       one well-mixed box" : $"size       {Elements:N0} elements, {Nodes:N0} nodes, order up to {Degree}",
        $"fields     {string.Join(", ", Fields)}",
        IsBox && IsSplit ? "time step  chosen by the Rosenbrock method" : Scheme is { } scheme
            ? $"time step  {Step:G4} s at the start, by {Setting.WordFor(scheme)}{(IsSplit ? ", with the chemistry split off" : "")}: "
                + (Lengthens ? "it lengthens as the solution allows" : $"about {Math.Ceiling(Duration / Step):N0} steps")
                + (LocalGain is { } gain ? $", within which elements take their own, for {gain:F1} times less work" : "")
            : "time step  none: the steady state is solved for",
        $"memory     {Bytes / 1e6:N0} MB" + (Ranks > 1 ? $" on the largest of {Ranks} ranks" : ""),
    ];
}
