using HpcDg.Output.Previews;
using HpcDg.Text;

namespace HpcDg.Cli.Reports;

/// <summary>Computed less observed, at each observation's time. The computed value is linear between the two rows around it.</summary>
internal sealed class Comparison(Gauge gauge)
{
    public const string Header = "station,field,count,rms_error,bias";

    double sum, squares;

    public Gauge Gauge => gauge;

    /// <summary>The observations that lie within the run, and where the station was wet.</summary>
    public long Count { get; private set; }

    public double Rms => Math.Sqrt(squares / Count);

    public double Bias => sum / Count;

    public string Csv => $"{CsvCell.Of(gauge.Station)},{CsvCell.Of(gauge.Field)},{Count},{(Count > 0 ? $"{Rms},{Bias}" : "nan,nan")}";

    public string Describe() => $"{gauge.Heading}: " + (Count > 0
        ? $"RMS error {Rms:G4} and bias {Bias:G4}, against {Count:N0} observation{(Count == 1 ? "" : "s")}"
        : "no observation falls where there is a result");

    public void Add(double difference)
    {
        if (double.IsFinite(difference)) (Count, sum, squares) = (Count + 1, sum + difference, squares + difference * difference);
    }
}
