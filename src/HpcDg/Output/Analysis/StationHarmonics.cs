using System.Text.Json.Nodes;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics.Water;
using HpcDg.Text;

namespace HpcDg.Output.Analysis;

/// <summary>A solved harmonic analysis at the stations, on all ranks.</summary>
internal sealed class StationHarmonics
{
    const string Mean = "mean";

    readonly IReadOnlyList<Station> stations;
    readonly IReadOnlyList<Constituent> tides;
    readonly double[] values;
    readonly int width;

    /// <summary>Collective.</summary>
    public StationHarmonics(Harmonics harmonics, StationSet set, Communicator ranks)
    {
        (stations, tides, width) = (set.All, harmonics.Settings.Constituents, harmonics.Fields.Count + harmonics.Backdrop.Count);
        values = new double[stations.Count * width];
        foreach ((int station, int element, ReferencePoint at) in set.Own)
            harmonics.SampleAt(harmonics.Mesh.Shape(element), harmonics.Degree(element), [at])(element, values.AsSpan(station * width, width));
        ranks.Merge(values);
    }

    /// <summary>A row for each station and constituent. The mean is a row too, with no phase.</summary>
    /// <param name="doubts">Of each constituent.</param>
    /// <param name="failure">Why there is no fit anywhere, if so.</param>
    public IEnumerable<string> Csv(string?[] doubts, string? failure)
    {
        yield return $"station,constituent,omega_rad_s,{string.Join(',', Harmonics.Analysed.Select(name => $"{name}_amplitude,{name}_phase_deg"))},warning";
        foreach ((int s, Station station) in stations.Index())
        {
            string? lack = failure ?? (IsKnown(s) ? null : "the station or a node beside it falls dry");
            yield return Row(Mean, 0, field => [Of(s, field)[0], 0], lack);
            foreach ((int k, Constituent tide) in tides.Index())
                yield return Row(tide.Name, tide.Omega, field => Of(s, field)[(2 * k + 1)..(2 * k + 3)], lack ?? doubts[k]);

            string Row(string name, double omega, Func<int, double[]> pair, string? warning) => string.Join(
                ',',
                [
                    CsvCell.Of(station.Name), name, $"{omega}",
                    .. Enumerable.Range(0, Harmonics.Analysed.Length).SelectMany(pair).Select(value => double.IsNaN(value) ? "nan" : $"{value}"),
                    CsvCell.Of(warning ?? ""),
                ]);
        }
    }

    /// <summary>A station without a fit is null.</summary>
    public JsonObject ToJson() => Json.Table(stations.Select((station, s) =>
        (station.Name, (JsonNode?)(IsKnown(s) ? Json.Table(Harmonics.Analysed.Select((name, field) => (name, (JsonNode?)ToJson(Of(s, field))))) : null))));

    JsonObject ToJson(double[] fit) => Json.Table(
        [(Mean, fit[0]), .. tides.Select((tide, k) => (tide.Name, (JsonNode?)Json.Numbers(("amplitude", fit[2 * k + 1]), ("phase", fit[2 * k + 2]))))]);

    bool IsKnown(int station) => !double.IsNaN(values[station * width]);

    double[] Of(int station, int field) => values.AsSpan(station * width + field * (2 * tides.Count + 1), 2 * tides.Count + 1).ToArray();
}
