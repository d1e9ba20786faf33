using HpcDg.Discretization;
using HpcDg.Discretization.Stages;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Parallel;

namespace HpcDg.Time;

/// <summary>Says when, where and why a run cannot go on. Each method is collective, and gives all ranks the same error.</summary>
internal static class Failures
{
    /// <param name="stepKey">The key by which the case sets the step.</param>
    public static RunFailedException Fault(IEquations equations, double time, string stepKey)
    {
        ISolution solution = equations.Solution;
        Fault? fault = equations.Watch.Fault;
        return At(time, equations.Space.Ranks.FromFirst(fault?.Order, () =>
        {
            string place = solution.Mesh.DescribeElement(fault!.Value.Element);
            if (fault.Value.Variable == Discretization.Stages.Fault.Viscosity) return $"the viscosity is negative or not finite in {place}.";
            if (fault.Value.InDiffusivity) return $"the diffusivity of {solution.Fields[fault.Value.Variable]} is negative or not finite in {place}.";
            return fault.Value.Variable == Discretization.Stages.Fault.Dry
                ? $"the water runs dry in {place}. Only explicit steps of nonlinear DG, without HDG, wet and dry: use those, or keep the bed wet, "
                    + $"as with water.depth = \"max(depth, 1)\", or lower {stepKey}."
                : $"{solution.Fields[fault.Value.Variable]} is not finite in {place}. Lower {stepKey}, or check the formulas that apply there.";
        }));
    }

    /// <summary>Finds the element that has brought the step down to nothing.</summary>
    public static RunFailedException Collapse(IEquations equations, RungeKutta scheme, double time, double step)
    {
        (Watch watch, Communicator ranks, MeshPart mesh) = (equations.Watch, equations.Space.Ranks, equations.Solution.Mesh);
        watch.Reset();
        equations.Measure(time);
        double waves = watch.Waves.Value / scheme.WaveLimit, sources = watch.Sources.Value / scheme.SourceLimit;
        Span<double> fastest = [Math.Max(waves, sources)];
        ranks.Reduce(fastest, Reduction.Max);

        int element = (waves > sources ? watch.Waves : watch.Sources).Element;
        string cause = waves > sources
            ? "The flow there is growing without bound: lower time.cfl, or check the formulas that drive it."
            : "The sources or reactions there are growing without bound, or are so stiff that they need time.splitting = \"strang\".";
        long? order = mesh.Count > 0 && Math.Max(waves, sources) == fastest[0] ? mesh.Number(element) : null;
        return At(time, ranks.FromFirst(order, () => $"the stable step has fallen to {step:G3} s in {mesh.DescribeElement(element)}. {cause}"));
    }

    /// <summary>Adds the time to what a stage's solver has said, unless a bad diffusivity lies behind it.</summary>
    public static RunFailedException InSolve(IEquations equations, double time, RunFailedException cause) =>
        equations.Space.Ranks.GatherAll(equations.Watch.Fault is { InDiffusivity: true } ? 1 : 0).Contains(1)
            ? Fault(equations, time, "time.dt")
            : At(time, char.ToLowerInvariant(cause.Message[0]) + cause.Message[1..]);

    public static RunFailedException At(double time, string cause) => new($"Run failed at t = {time:G9} s: {cause}");
}
