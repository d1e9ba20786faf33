using System.CommandLine;
using HpcDg.Algebra;
using HpcDg.Cases.Reading;
using HpcDg.Cli.Studies;
using HpcDg.Cli.Studies.Solvers;
using HpcDg.Discretization;
using HpcDg.Messages;
using HpcDg.Parallel;

namespace HpcDg.Cli.Commands;

internal sealed class StudySolversCommand
{
    const int DefaultProducts = 600, MostRepeats = 100;

    readonly StudyOption parts = new(
        "--parts", "LIST", "Of table, restart, drop, history, eigenvalues, export. Default: all; table if solvers are named.");

    readonly StudyOption schemes = new("--schemes", "LIST", "Of ip, ldg, cdg, hdg. Default: ldg,hdg.");
    readonly StudyOption regimes = new("--regimes", "LIST", "Of advection, diffusion, both. Default: those that the case has.");
    readonly StudyOption steps = new("--dt", "LIST", "Time steps, or steady. Default: 0.2,2,20,200,2000; steady for a steady case.");
    readonly StudyOption methods =
        new("--solvers", "LIST", "Of gmres[:M], bicgstab[:L], qmr, cg, direct. Default: the thesis's for each part.");
    readonly StudyOption preconditioners =
        new("--preconditioners", "LIST", "As in [solver], and ilut[:DROP]. Default: the thesis's for each part.");
    readonly StudyOption products =
        new("--max-products", "N", $"Give a solve up after so many products with the matrix. Default: {DefaultProducts}.");
    readonly StudyOption repeats = new("--repeat", "N", "Make each solve so many times, and report the quickest. Default: 1.");
    readonly StudyOption format = new("--format", "mtx|petsc", "Export as Matrix Market text, the default, or in PETSc's binary format.");

    public static Command Create(Communicator ranks)
    {
        var own = new StudySolversCommand();
        var study = new StudyArguments(
            "solvers", "Compare linear solvers and preconditioners on the first system of a case.",
            own.parts, own.schemes, own.regimes, own.steps, own.methods, own.preconditioners, own.products, own.repeats, own.format);
        study.Command.SetAction(line =>
        {
            Wishes wishes = own.Read(line);
            (CaseVariants cases, StudyRequest request) = study.Read(line, ranks);
            SolverStudy.Run(cases, wishes, request, line.InvocationConfiguration.Output, line.InvocationConfiguration.Error);
        });
        return study.Command;
    }

    Wishes Read(ParseResult line)
    {
        var wishes = new Wishes(
            parts.List(line, parts.Choice<Part>)
                ?? (methods.IsIn(line) || preconditioners.IsIn(line) ? [Part.Table] : Enum.GetValues<Part>()),
            schemes.List(line, schemes.Choice<DiffusionScheme>),
            regimes.List(line, regimes.Choice<Regime>),
            steps.List(line, text => text == "steady" ? double.PositiveInfinity : steps.Positive(text)),
            methods.List(line, Method),
            preconditioners.List(line, Preconditioner),
            products.One(line, text => products.Whole(text, 1, SolverReader.MostIterations)) ?? DefaultProducts,
            repeats.One(line, text => repeats.Whole(text, 1, MostRepeats)) ?? 1,
            format.One(line, format.Choice<ExportFormat>) ?? ExportFormat.Mtx);

        foreach (StudyOption option in (StudyOption[])[methods, products, repeats]) Require(option, SolverStudy.Solving);
        Require(preconditioners, [.. SolverStudy.Solving, Part.Eigenvalues]);
        Require(format, [Part.Export]);
        return wishes;

        void Require(StudyOption option, Part[] users)
        {
            if (!option.IsIn(line) || wishes.Parts.Intersect(users).Any()) return;
            string words = string.Join(" or ", users.Select(part => Setting.WordFor(part)));
            throw new InputException($"{option.Option.Name} has no effect unless --parts has {words}.");
        }
    }

    MethodChoice Method(string text) => Split<SolverMethod>(methods, text) switch
    {
        (var kind, []) => new(kind),
        (SolverMethod.Gmres, [var m]) => new(SolverMethod.Gmres, methods.Whole(m, 1, SolverSettings.MaxRestart)),
        (SolverMethod.Bicgstab, [var l]) => new(SolverMethod.Bicgstab, methods.Whole(l, 1, SolverSettings.MaxEll)),
        _ => throw methods.Expected("a number after a colon only as in gmres:20 or bicgstab:4", text),
    };

    PreconditionerChoice Preconditioner(string text) => Split<PreconditionerKind>(preconditioners, text) switch
    {
        (var kind, []) => new(kind),
        (PreconditionerKind.Ilut, [var drop]) =>
            new(PreconditionerKind.Ilut, preconditioners.Number(drop, "a drop tolerance from 0 to 1", value => value is >= 0 and <= 1)),
        _ => throw preconditioners.Expected("a number after a colon only as in ilut:1e-4", text),
    };

    static (T Kind, string[] Numbers) Split<T>(StudyOption option, string text) where T : struct, Enum =>
        (option.Choice<T>(text.Split(':')[0]), text.Split(':')[1..]);
}
