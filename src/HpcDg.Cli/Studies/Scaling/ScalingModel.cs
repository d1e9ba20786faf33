using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Cli.Studies.Scaling;

/// <summary>How far to project, and what is known of a site's network, in the units of <see cref="Network"/>. The rest is measured.</summary>
internal sealed record ModelOptions(int MostRanks, double? Latency, double? Bandwidth, double? Reduction);

/// <summary>
/// The step of the slowest rank: its elements, its halo and the collectives, one after another. Costs and counts come from measured points
/// of one kind, and the shape of the parts from a real partition.
/// </summary>
internal sealed class ScalingModel
{
    readonly Timed computed, counted, wired;
    readonly ModelOptions options;
    readonly Network network;
    readonly double iterationsPerDoubling;

    /// <param name="points">In rising order of ranks. The last has more than one.</param>
    public ScalingModel(IReadOnlyList<Timed> points, ModelOptions options)
    {
        // Counts hold on any machine, but times only where each rank has a processor.
        static Timed MostTelling(IEnumerable<Timed> among) => among.LastOrDefault(point => !point.Placement.IsOversubscribed) ?? among.First();
        (this.options, computed, counted, wired) = (options, MostTelling(points), points[^1], MostTelling(points.Where(point => point.Network is not null)));
        Network measured = wired.Network!;
        network = new(options.Latency ?? measured.Latency, options.Bandwidth ?? measured.Bandwidth, options.Reduction ?? measured.Reduction);
        double doublings = Math.Log2((double)counted.Ranks / points[0].Ranks);
        iterationsPerDoubling = doublings > 0 ? Math.Max(0, Iterations(counted) - Iterations(points[0])) / doublings : 0;
    }

    /// <summary>Seconds for a step of one element.</summary>
    double ElementCost => computed.Busy.Sum() / computed.Elements;

    public StepCost Project(int ranks, long elements, PartitionSurvey survey)
    {
        double iterations = Math.Max(0, Iterations(counted) + iterationsPerDoubling * Math.Log2((double)ranks / counted.Ranks));
        double Repeats(Timed point) => Iterations(point) > 0 && iterations > 0 ? iterations / Iterations(point) : 1;
        double Count(Func<RankTraffic, double> count) => Repeats(counted) * counted.Mean(count);
        static double Per(double count, double each) => each > 0 ? count / each : 0;

        // The survey may be of a coarser mesh, whose parts have the same shape.
        double volume = (double)elements / survey.Cells, surface = Math.Pow(volume, 1 - 1.0 / survey.Dimension);
        double exchanges = Per(Count(traffic => traffic.Messages), counted.Loads.Average(load => load.Traffic.Neighbours.Length));
        double bytesPerFace = surface * Per(Count(traffic => traffic.Bytes), counted.Loads.Average(load => load.SharedFaces));

        double cost = Repeats(computed) * ElementCost, mean = cost * elements / ranks;
        double largest = cost * LaneArithmetic.Width * Math.Ceiling(volume * survey.Parts.Max(part => part.Cells) / LaneArithmetic.Width);
        double halo = survey.Parts.Max(part => exchanges * part.Neighbours * network.Latency + bytesPerFace * part.SharedFaces / network.Bandwidth);
        double collectives = Count(traffic => traffic.Collectives) * network.Reduction * Network.Doublings(ranks)
            + counted.Mean(traffic => traffic.AllToAlls) * (ranks - 1) * network.Latency;

        // Solvers merge the borders of the parts up a tree and back, before and after the coarse correction of each iteration.
        double merging = iterations > 0 ? cost * surface * survey.MergedCells + 4 * iterations * Network.Doublings(ranks) * network.Latency : 0;
        double step = largest + halo + merging + collectives;
        return new(
            elements, step, largest / mean - 1, (largest - mean + halo + merging) / step, collectives / step, survey.Parts.Max(part => part.Neighbours),
            exchanges * survey.Parts.Average(part => part.Neighbours), bytesPerFace * survey.Parts.Average(part => part.SharedFaces), iterations);
    }

    /// <summary>Its figures, and where each is from.</summary>
    public IEnumerable<string> Describe()
    {
        static string On(Timed point) =>
            $"measured on {point.Ranks} {(point.Placement.IsOversubscribed ? "oversubscribed " : "")}rank{(point.Ranks > 1 ? "s" : "")}";
        string machines = wired.Placement.Machines == 1 ? "one machine" : $"{wired.Placement.Machines} machines";
        string Source(double? given) => given is null ? $"{On(wired)} of {machines}" : "given";

        yield return $"compute     {1e6 * ElementCost:G3} us for a step of one element, {On(computed)}";
        yield return $"latency     {1e6 * network.Latency:G3} us, {Source(options.Latency)}";
        yield return $"bandwidth   {network.Bandwidth / 1e9:G3} GB/s for each rank, {Source(options.Bandwidth)}";
        yield return $"reduction   {1e6 * network.Reduction:G3} us for each doubling of the ranks, {Source(options.Reduction)}";
        if (Iterations(counted) > 0)
            yield return $"iterations  {Iterations(counted):G3} a step on {counted.Ranks} ranks, and {iterationsPerDoubling:G2} more for each doubling";
    }

    static double Iterations(Timed point) => (double)point.Iterations / point.Steps;
}
