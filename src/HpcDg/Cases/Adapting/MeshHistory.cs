using System.Text.Json.Nodes;
using HpcDg.Output;

namespace HpcDg.Cases.Adapting;

/// <summary>The sizes that an adapted mesh has had since the first step.</summary>
internal sealed class MeshHistory
{
    const string Key = "mesh.history";

    double adaptations, most, elementSteps, countedSteps;

    /// <summary>Whether the element limit or the memory has held refinement back.</summary>
    public bool IsLimited { get; set; }

    /// <summary>Counts an adaptation, and the steps that the mesh has served up to it.</summary>
    public void Count(int elements, long steps) =>
        (adaptations, most, elementSteps, countedSteps) = (adaptations + 1, Math.Max(most, elements), elementSteps + elements * (steps - countedSteps), steps);

    public void Save(Dictionary<string, double> carried)
    {
        (carried[$"{Key}.adaptations"], carried[$"{Key}.most"], carried[$"{Key}.limited"]) = (adaptations, most, IsLimited ? 1 : 0);
        (carried[$"{Key}.element_steps"], carried[$"{Key}.steps"]) = (elementSteps, countedSteps);
    }

    public void Restore(IReadOnlyDictionary<string, double> carried)
    {
        (adaptations, most, IsLimited) = (carried[$"{Key}.adaptations"], carried[$"{Key}.most"], carried[$"{Key}.limited"] > 0);
        (elementSteps, countedSteps) = (carried[$"{Key}.element_steps"], carried[$"{Key}.steps"]);
    }

    /// <param name="finest">The elements of the mesh that is everywhere as fine as allowed.</param>
    public JsonObject Report(SharedLeaves present, long steps, double finest, int ranks)
    {
        int elements = present.Leaves.Count, busiest = 0;
        for (int rank = 0; rank < ranks; rank++) busiest = Math.Max(busiest, present.Owners.AsSpan().Count(rank));
        double mean = steps > 0 ? (elementSteps + elements * (steps - countedSteps)) / steps : elements;
        return Json.Table(
            ("dof_fraction", mean / finest), ("elements_mean", mean), ("elements_max", Math.Max(most, elements)), ("adaptations", (long)adaptations),
            ("limited", IsLimited), ("imbalance", (double)busiest * ranks / elements));
    }
}
