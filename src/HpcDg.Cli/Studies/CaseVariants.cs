using HpcDg.Cases;
using HpcDg.Messages;
using HpcDg.Parallel;

namespace HpcDg.Cli.Studies;

/// <summary>The case of a study, and the changes to it that a sweep makes. They go through the reader, which checks each.</summary>
internal sealed class CaseVariants(string file, IReadOnlyList<string> overrides, Communicator ranks)
{
    public Communicator Ranks => ranks;

    public Case Given => field ??= With();

    /// <summary>Collective. Each change is KEY=VALUE, as given to <c>--set</c>.</summary>
    public Case With(params IEnumerable<string> changes) => ranks.Together(() =>
    {
        Case read = CaseReader.Read(file, [.. overrides, .. changes]);
        return read.Adapt is null ? read : throw new InputException(new SourceLine(file), "a study compares fixed meshes and orders. Remove [adapt].");
    });
}
