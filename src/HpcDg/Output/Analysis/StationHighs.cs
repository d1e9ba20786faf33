using System.Text.Json.Nodes;
using HpcDg.Discretization;
using HpcDg.Parallel;

namespace HpcDg.Output.Analysis;

/// <summary>The highest elevation and speed at each station. They peak at other times than the nodes around, so each step is sampled.</summary>
internal sealed class StationHighs
{
    static readonly string[] Parts = ["eta", "eta_time", "speed", "speed_time", "since"];

    readonly StationSet stations;
    readonly Communicator ranks;
    readonly (int Station, int Element, Sampler Sample)[] probes;
    readonly double[] sample, own;
    readonly ISolution solution;

    public StationHighs(StationSet stations, IEquations equations)
    {
        (this.stations, ranks, solution) = (stations, equations.Space.Ranks, equations.Solution);
        probes = [.. stations.Own.Select(at =>
            (at.Station, at.Element, solution.SampleAt(solution.Mesh.Shape(at.Element), solution.Degree(at.Element), [at.At])))];
        (sample, own) = (new double[solution.Fields.Count + solution.Backdrop.Count], new double[stations.All.Count * Parts.Length]);
    }

    /// <summary>A station that a restart adds or moves begins its record there.</summary>
    public void Begin(double time, RunClock? resumed)
    {
        double[] fresh = [double.NegativeInfinity, double.NaN, double.NegativeInfinity, double.NaN, time];
        foreach ((int station, _, _) in probes)
        {
            for (int part = 0; part < Parts.Length; part++)
                Of(own, station)[part] = resumed?.Carried.GetValueOrDefault(Key(station, part), fresh[part]) ?? fresh[part];
        }
        Sample(time);
    }

    public void Sample(double time)
    {
        foreach ((int station, int element, Sampler sampler) in probes)
        {
            sampler(element, sample);
            if (StationSet.IsDry(solution, sample)) continue;
            Span<double> highest = Of(own, station);
            double speed = Math.Sqrt(sample[1] * sample[1] + sample[2] * sample[2]);
            if (sample[0] > highest[0]) (highest[0], highest[1]) = (sample[0], time);
            if (speed > highest[2]) (highest[2], highest[3]) = (speed, time);
        }
    }

    /// <summary>Collective.</summary>
    public void Save(Dictionary<string, double> carried)
    {
        foreach ((int k, double value) in Merged().Index()) carried[Key(k / Parts.Length, k % Parts.Length)] = value;
    }

    /// <summary>Collective.</summary>
    public JsonObject ToJson()
    {
        double[] all = Merged();
        return Json.Table(stations.All.Select((station, k) => (station.Name, (JsonNode?)Json.Numbers(Parts.Zip(Of(all, k).ToArray())))));
    }

    static Span<double> Of(double[] values, int station) => values.AsSpan(station * Parts.Length, Parts.Length);

    string Key(int station, int part) => $"highest.{Parts[part]} at {stations.All[station].X}, {stations.All[station].Y}";

    double[] Merged()
    {
        double[] all = [.. own];
        ranks.Merge(all);
        return all;
    }
}
