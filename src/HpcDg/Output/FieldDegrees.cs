using HpcDg.Output.Checkpoints;

namespace HpcDg.Output;

/// <summary>The degree that each field was given in each element when the run last adapted.</summary>
/// <param name="Values">As [element][field].</param>
internal sealed record FieldDegrees(byte[] Values, int Variables) : IStoredRecord
{
    public string Name => "field_degrees";

    public ReadOnlySpan<byte> Of(int element) => Values.AsSpan(element * Variables, Variables);

    public int Nodes(int element) => 1;

    public bool Continues(RunClock clock) => true;

    public void Export(int element, Span<double> values)
    {
        for (int v = 0; v < Variables; v++) values[v] = Of(element)[v];
    }

    public void Import(int element, Span<double> values)
    {
        for (int v = 0; v < Variables; v++) Values[element * Variables + v] = (byte)values[v];
    }
}
