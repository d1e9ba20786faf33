using System.CommandLine;
using HpcDg.Cases;
using HpcDg.Cli.Studies;
using HpcDg.Cli.Studies.Convergence;
using HpcDg.Messages;
using HpcDg.Parallel;

namespace HpcDg.Cli.Commands;

internal static class StudyConvergenceCommand
{
    const int MostLevels = 13;

    public static Command Create(Communicator ranks)
    {
        StudyOption orders =
            new("--orders", "LIST", "Orders, as in 1,2,4 or 1-4. Default: 1 to 3, or to the case's; with --dt, the case's.");
        StudyOption levels = new("--levels", "N", "Meshes: the case's, then each refined once more. Default: up to 4, as the work allows.");
        StudyOption steps = new("--dt", "LIST", "Sweep these time steps on the case's mesh, instead of refining it.");
        StudyOption against =
            new("--against", "exact|finer", "Measure against the exact solution or the next finer run. Default: exact if given.");
        var study = new StudyArguments(
            "convergence", "Measure how the error falls with the mesh, the order or the time step.", orders, levels, steps, against);
        study.Command.SetAction(line =>
        {
            var sweep = new Sweep(
                orders.List(line, text => orders.Range(text, 0, SpaceSettings.HighestOrder))?.SelectMany(range => range).Distinct().Order()
                    .ToArray(),
                levels.One(line, text => levels.Whole(text, 1, MostLevels)),
                steps.List(line, steps.Positive)?.OrderDescending().ToArray(),
                against.One(line, against.Choice<Yardstick>));
            if (sweep is { Levels: not null, Steps: not null })
                throw new InputException("Give --levels or --dt, not both. With --levels, --set time.dt=STEP refines the step too.");
            (CaseVariants cases, StudyRequest request) = study.Read(line, ranks);
            ConvergenceStudy.Run(cases, sweep, request, line.InvocationConfiguration.Output, line.InvocationConfiguration.Error);
        });
        return study.Command;
    }
}
