using HpcDg.Algebra;
using HpcDg.Algebra.Matrices;
using HpcDg.Cases;
using HpcDg.Cases.Reading;
using HpcDg.Discretization.Implicit;

namespace HpcDg.Cli.Studies.Solvers;

/// <summary>Tries solvers and preconditioners on the linear systems of a case. A solve that fails is a result, and fails nothing.</summary>
internal sealed class SolverStudy(CaseVariants cases, Wishes wishes, Programme programme, StudyFolder folder)
{
    const string MatrixFile = "matrix.mtx", RightHandSideFile = "rhs.mtx", PetscFile = "system.petsc";

    public static readonly Part[] Solving = [Part.Table, Part.Restart, Part.Drop, Part.History];

    readonly Dictionary<(SystemChoice, Contender), Attempt> attempts = [];
    readonly List<Spectrum> spectra = [];

    static IEnumerable<string> Files =>
    [
        .. Solving.Append(Part.Eigenvalues).Select(Stem).SelectMany(stem => new[] { $"{stem}.csv", $"{stem}.png" }),
        MatrixFile, RightHandSideFile, PetscFile, $"{PetscFile}.info",
    ];

    /// <summary>Collective.</summary>
    public static void Run(CaseVariants cases, Wishes wishes, StudyRequest request, TextWriter output, TextWriter progress)
    {
        var programme = new Programme(cases, wishes);
        using var folder = new StudyFolder(request, Files, cases.Ranks);
        foreach (string note in programme.Notes.Distinct()) progress.WriteLine(note);

        var study = new SolverStudy(cases, wishes, programme, folder);
        SystemChoice[] systems = [.. programme.Systems];
        foreach ((int k, SystemChoice system) in systems.Index())
        {
            progress.WriteLine($"System {k + 1} of {systems.Length}: {system}");
            study.Examine(system, progress);
        }
        output.WriteLine(cases.Given.Title);
        foreach (Part part in wishes.Parts.Order()) study.Report(part, output);
        progress.WriteLine($"Results are in {request.Folder}");
    }

    static string Stem(Part part) => part == Part.Table ? "solvers" : Setting.WordFor(part);

    void Examine(SystemChoice choice, TextWriter progress)
    {
        bool Includes(Part part) => programme.SystemsOf(part).Contains(choice);

        using var simulation = new Simulation(choice.Apply(cases), cases.Ranks, _ => { });
        LinearSystem system = simulation.FirstSystem()!;
        if (cases.Ranks.Norm(system.RightHandSide) == 0)
        {
            progress.WriteLine("Nothing changes in this step, so the right-hand side is zero. A random one takes its place.");
            var random = new Random(cases.Ranks.Rank);
            system = system with { RightHandSide = [.. system.RightHandSide.Select(_ => random.NextDouble() - 0.5)] };
        }

        foreach (Contender contender in Solving.Where(Includes).SelectMany(programme.ContendersOf).Distinct())
            attempts[(choice, contender)] =
                Enumerable.Range(0, wishes.Repeats).Select(_ => Attempt.Make(choice, system, contender)).MinBy(made => made.Seconds)!;
        if (Includes(Part.Eigenvalues))
            spectra.AddRange(programme.ContendersOf(Part.Eigenvalues).Select(contender => Spectrum.Of(choice, system.Matrix, contender)));
        if (Includes(Part.Export)) Export(system);
    }

    void Export(LinearSystem system)
    {
        if (wishes.Format == ExportFormat.Petsc) PetscBinary.Write(system.Matrix, system.RightHandSide, folder.PathOf(PetscFile));
        else MatrixMarket.Write(system.Matrix, system.RightHandSide, folder.PathOf(MatrixFile), folder.PathOf(RightHandSideFile));
    }

    void Report(Part part, TextWriter output)
    {
        (string table, string picture) = ($"{Stem(part)}.csv", $"{Stem(part)}.png");
        var charts = new SolverCharts(cases.Given.Title);
        output.WriteLine();
        if (part == Part.Export)
        {
            string files = wishes.Format == ExportFormat.Petsc ? PetscFile : $"{MatrixFile} and {RightHandSideFile}";
            output.WriteLine($"export: the system of {programme.SystemsOf(part).Single()} is in {files}");
        }
        else if (part == Part.Eigenvalues)
        {
            output.WriteLine($"eigenvalues: moduli of the Ritz values of A M^-1 after up to {Spectrum.ArnoldiSteps} steps of Arnoldi");
            foreach (string line in SolverTables.Extremes(spectra).Lines()) output.WriteLine(line);
            folder.Write(table, SolverTables.RitzValues(spectra));
            folder.Write(picture, charts.Spectra(spectra));
        }
        else
        {
            Attempt[] rows = [.. from system in programme.SystemsOf(part) from contender in programme.ContendersOf(part)
                select attempts[(system, contender)]];
            double tolerance = rows[0].Contender.Settings.Tolerance;
            output.WriteLine($"{Setting.WordFor(part)}: solves from zero, to a true relative residual of {tolerance:0.##e0}");
            foreach (string line in SolverTables.Attempts(rows, withCauses: false).Lines()) output.WriteLine(line);
            if (part == Part.History) folder.Write(table, SolverTables.Histories(rows));
            else folder.Write(table, SolverTables.Attempts(rows, withCauses: true));
            folder.Write(picture, charts.Of(part, rows));
        }
    }
}
