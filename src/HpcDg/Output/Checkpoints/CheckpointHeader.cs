using System.Text;
using HpcDg.Messages;
using HpcDg.Output.Hdf5;

namespace HpcDg.Output.Checkpoints;

/// <summary>The attributes of a checkpoint, as they are stored: everything but its elements, its state and its checksum.</summary>
/// <param name="CarriedNames">One name a line.</param>
internal sealed record CheckpointHeader(string Case, string Identity, double Time, long Steps, string CarriedNames, double[] Carried)
{
    const string Format = "HpcDg checkpoint";
    const long Version = 1;

    public RunClock Clock =>
        new(Time, Steps, CarriedNames.Split('\n').Zip(Carried).ToDictionary(pair => pair.First, pair => pair.Second));

    public long Bytes => Encoding.UTF8.GetByteCount(Case + Identity + CarriedNames) + sizeof(double) * Carried.Length;

    public long Hash =>
        new[] { Case, Identity, CarriedNames }.Aggregate(
            Checksum.Hash([Time, .. Carried], seed: Steps), (seed, text) => Checksum.Hash(Encoding.UTF8.GetBytes(text), seed));

    public static CheckpointHeader Of(string caseText, RunIdentity identity, RunClock clock)
    {
        string[] names = [.. clock.Carried.Keys.Order(StringComparer.Ordinal)];
        double[] carried = [.. names.Select(name => clock.Carried[name])];
        return new(caseText.TrimEnd('\0'), identity.ToJson(), clock.Time, clock.Steps, string.Join('\n', names), carried);
    }

    public static CheckpointHeader Read(Hdf5Reader file, string path)
    {
        if (file.Text("format") != Format) throw new InvalidDataException($"its format is not '{Format}'");
        if (file.Number<long>("version") is var version and not Version)
        {
            throw new InputException(
                new SourceLine(path),
                $"the checkpoint has format version {version}, and this HpcDg reads version {Version}. Use a newer HpcDg.");
        }
        return new(
            file.Text("case"), file.Text("identity"), file.Number<double>("time"), file.Number<long>("steps"),
            file.Text("carried_names"), file.Numbers<double>("carried"));
    }

    public void Write(Hdf5Writer file)
    {
        file.Text(file.Root, "format", Format);
        file.Number(file.Root, "version", Version);
        file.Text(file.Root, "case", Case);
        file.Text(file.Root, "identity", Identity);
        file.Number(file.Root, "time", Time);
        file.Number(file.Root, "steps", Steps);
        file.Text(file.Root, "carried_names", CarriedNames);
        file.Numbers<double>(file.Root, "carried", Carried);
    }
}
