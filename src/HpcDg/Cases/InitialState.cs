using HpcDg.Discretization;
using HpcDg.Discretization.Stages;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Cases;

/// <summary>Traces a fault in the first state back to the line of the case that caused it.</summary>
internal static class InitialState
{
    /// <summary>Collective.</summary>
    public static void Check(Case settings, IEquations equations)
    {
        equations.Inspect(settings.Time.Start);
        Fault? fault = equations.Watch.Fault;
        string cause = equations.Space.Ranks.FromFirst(fault?.Order, () => fault is null ? "" : Blame(fault.Value, settings, equations.Solution));
        if (cause != "") throw new InputException(cause);
    }

    static string Blame(Fault fault, Case settings, ISolution solution)
    {
        (MeshPart mesh, int element) = (solution.Mesh, fault.Element);
        string place = mesh.DescribeElement(element);
        if (fault.InDiffusivity)
        {
            Formula diffusivity = fault.Variable == Fault.Viscosity
                ? settings.Water!.Viscosity
                : settings.Transport!.Species.First(species => species.Label == solution.Fields[fault.Variable]).Diffusivity;
            return $"{diffusivity.Where}: {diffusivity.Key} is negative or not finite in {place}.";
        }
        if (settings.Water is { } water)
        {
            var values = new double[solution.Variables + solution.Backdrop.Count];
            solution.SampleAt(mesh.Shape(element), solution.Degree(element), [mesh.Shape(element).Centre])(element, values);
            if (!double.IsFinite(values[^1])) return $"{water.Depth.Where}: {water.Depth.Key} is not finite in {place}.";
            if (fault.Variable == Fault.Dry && double.IsFinite(values[0]))
            {
                return $"{water.Depth.Where}: the bed starts dry in {place}, and {(water.Linear ? "water.linear = true" : "this space.method")} has "
                    + $"no wetting and drying. Depth is measured down: keep {(water.Linear ? "both it and " : "")}depth + eta positive, "
                    + "as with depth = \"max(depth, 1)\".";
            }
        }
        Formula initial = (settings.Water?.Initial ?? []).Concat(settings.Transport?.Species.Select(s => s.Initial) ?? [])
            .ElementAt(Math.Max(0, fault.Variable));
        return $"{initial.Where}: {initial.Key} is not finite in {place}.";
    }
}
