using System.CommandLine;
using HpcDg.Cli.Studies;
using HpcDg.Cli.Studies.Scaling;
using HpcDg.Messages;
using HpcDg.Parallel;

namespace HpcDg.Cli.Commands;

internal sealed class StudyScalingCommand
{
    const int MostRanks = 1 << 16, MostLocalRanks = 1024, DefaultProjection = 4096;

    readonly StudyOption kinds = new("--kind", "strong|weak", "The same mesh on more ranks, or one that grows with them. Default: strong,weak.");
    readonly StudyOption counts = new("--ranks", "LIST", "Numbers of ranks, as in 1,2,4. Default: doubling, up to this machine's processors.");
    readonly StudyOption steps = new("--steps", "N", "The steps to time in every point. Default: some seconds' worth.");
    readonly StudyOption project = new("--project", "RANKS", $"How far the model goes; 0 for no model. Default: {DefaultProjection}.");
    readonly StudyOption latency = new("--latency", "MICROSECONDS", "Of a message, for the model. Default: measured.");
    readonly StudyOption bandwidth = new("--bandwidth", "GB/S", "Of each rank, for the model. Default: measured.");
    readonly StudyOption reduction = new("--reduction", "MICROSECONDS", "Of a reduction for each doubling of the ranks, for the model. Default: measured.");
    readonly Option<bool> measure = Flag.Named("--measure", "For job scripts: measure only the points of as many ranks as were started.");
    readonly Option<bool> collect = Flag.Named("--collect", "Measure nothing, and report the points that DIR holds.");
    readonly StudyArguments study = new("scaling", "Measure how the speed grows with the ranks, and project it further.");

    public static Command Create(Communicator ranks) => new StudyScalingCommand().Wire(ranks);

    Command Wire(Communicator ranks)
    {
        foreach (StudyOption option in (StudyOption[])[kinds, counts, steps, project, latency, bandwidth, reduction]) study.Command.Add(option.Option);
        study.Command.Add(measure);
        study.Command.Add(collect);
        study.Command.SetAction(line => Execute(line, ranks));
        return study.Command;
    }

    void Execute(ParseResult line, Communicator ranks)
    {
        (bool measures, bool collects) = (line.GetValue(measure), line.GetValue(collect));
        if (measures && collects) throw new InputException("Give --measure or --collect, not both.");
        if ((measures || collects) && !counts.IsIn(line))
            throw new InputException("--measure and --collect need --ranks, with all the study's numbers of ranks.");
        if (ranks.Size > 1 && !measures)
            throw new InputException("A scaling study starts its own ranks. Start it on one, and list the numbers of ranks, as in --ranks 1,2,4.");
        (ScalingPlan plan, ModelOptions model) = (ReadPlan(line, measures || collects ? MostRanks : MostLocalRanks), ReadModel(line));

        // The model's options are no part of the identity, so that the same points can be collected for another network.
        (CaseVariants cases, StudyRequest request) = study.Read(line, ranks);
        (TextWriter output, TextWriter progress) = (line.InvocationConfiguration.Output, line.InvocationConfiguration.Error);
        var scaling = new ScalingStudy(cases, plan, request with { Identity = $"# {plan}\n{request.Identity}" }, progress);
        var report = new ScalingReport(cases, plan, model, output, progress);
        string[] words = [.. line.Tokens.Select(token => token.Value)], listed = counts.IsIn(line) ? [] : [counts.Option.Name, string.Join(',', plan.Ranks)];
        if (measures) scaling.Measure(output);
        else if (collects) scaling.Collect(report);
        else scaling.Run([.. words[..2], measure.Name, .. listed, .. words[2..]], report);
    }

    ScalingPlan ReadPlan(ParseResult line, int mostRanks) => new(
        [.. (kinds.List(line, kinds.Choice<Kind>) ?? Enum.GetValues<Kind>()).Order()],
        [.. (counts.List(line, text => counts.Whole(text, 1, mostRanks)) ?? ScalingPlan.Doublings(1, Math.Max(2, Environment.ProcessorCount))).Order()],
        steps.One(line, text => steps.Whole(text, 1, int.MaxValue)));

    ModelOptions ReadModel(ParseResult line)
    {
        double? Figure(StudyOption option) => option.One(line, text => option.Number(text, "a number from 1e-6 to 1e6", value => value is >= 1e-6 and <= 1e6));
        var model = new ModelOptions(
            project.One(line, text => project.Whole(text, 0, MostRanks)) ?? DefaultProjection,
            1e-6 * Figure(latency), 1e9 * Figure(bandwidth), 1e-6 * Figure(reduction));
        return model.MostRanks > 0 || (model.Latency ?? model.Bandwidth ?? model.Reduction) is null
            ? model
            : throw new InputException("--latency, --bandwidth and --reduction have no effect with --project 0.");
    }
}
