using HpcDg.Discretization;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Output;

/// <summary>The stations of a run, each sampled by the one rank that owns its element.</summary>
internal sealed class StationSet
{
    readonly IView solution;
    readonly Communicator ranks;
    readonly Probe[] probes;
    readonly double[] values, sample;

    StationSet(IReadOnlyList<Station> stations, Probe[] probes, IView solution, Communicator ranks)
    {
        (All, this.probes, this.solution, this.ranks) = (stations, probes, solution, ranks);
        Columns = [.. stations.SelectMany(station => solution.Fields.Select(name => $"{station.Name}.{name}"))];
        values = new double[Columns.Count];
        sample = new double[solution.Fields.Count + solution.Backdrop.Count];
    }

    public IReadOnlyList<Station> All { get; }

    /// <summary>Those in this rank's elements.</summary>
    public IEnumerable<(int Station, int Element, ReferencePoint At)> Own => probes.Select(probe => (probe.Station, probe.Element, probe.At));

    public IReadOnlyList<string> Columns { get; }

    /// <summary>Collective. A station on an edge belongs to the element with the lowest number.</summary>
    public static StationSet Locate(IReadOnlyList<Station> stations, IView solution, Communicator ranks)
    {
        var own = PointLocator.Own(solution.Mesh, [.. stations.Select(station => ($"station '{station.Name}'", station.Where, station.Place))], ranks);
        return new(stations, [.. own.Select(found => new Probe(found.Point, found.Element, found.At))], solution, ranks);
    }

    public static bool IsDry(IView view, ReadOnlySpan<double> sample) => view.CanDry && sample[0] + sample[view.Fields.Count] <= 0;

    /// <summary>Collective. The same stations in another view.</summary>
    public StationSet On(IView view) => view.Mesh == solution.Mesh
        ? new(All, [.. probes.Select(probe => new Probe(probe.Station, probe.Element, probe.At))], view, ranks)
        : Locate(All, view, ranks);

    /// <summary>Collective. A value for each column, valid until the next call.</summary>
    public double[] Sample()
    {
        int fields = solution.Fields.Count;
        Array.Clear(values);
        foreach (Probe probe in probes)
        {
            probe.Sample(solution, sample);
            if (IsDry(solution, sample)) Array.Fill(sample, double.NaN);
            sample.AsSpan(0, fields).CopyTo(values.AsSpan(probe.Station * fields));
        }
        ranks.Merge(values);
        return values;
    }

    sealed record Probe(int Station, int Element, ReferencePoint At)
    {
        (int Degree, Sampler Sample)? prepared;

        public void Sample(IView solution, Span<double> values)
        {
            int degree = solution.Degree(Element);
            if (prepared?.Degree != degree) prepared = (degree, solution.SampleAt(solution.Mesh.Shape(Element), degree, [At]));
            prepared.Value.Sample(Element, values);
        }
    }
}
