using HpcDg.Cases.Data;
using HpcDg.Cases.Reading;
using HpcDg.Cases.Reading.Toml;
using HpcDg.Discretization;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Cases;

/// <summary>Reads a case file and its tide tables and data. It makes no collective call, and does not open the mesh.</summary>
internal static class CaseReader
{
    public const int MostMegabytes = 2;

    /// <param name="overrides">Each is KEY=VALUE, as given to <c>--set</c>.</param>
    public static Case Read(string file, IReadOnlyList<string> overrides)
    {
        TomlEntries tree = new TomlReader(line => new(file, line)).Read(TextFile.Read(file, "case file", MostMegabytes));
        foreach (string assignment in overrides) Overrides.Apply(assignment, tree);

        var identity = new CaseIdentity();
        var root = new Table(new("", new(tree, new(file))), identity);
        string title = root.Read("title", "", setting => setting.Text());
        Table constants = root.Open("constants"), definitions = root.Open("definitions"), data = root.Open("data");
        Table mesh = root.Open("mesh"), space = root.Open("space"), time = root.Open("time");
        Table water = root.Open("water"), transport = root.Open("transport"), sources = root.Open("sources");
        Table solver = root.Open("solver"), output = root.Open("output"), checkpoint = root.Open("checkpoint");
        Table box = root.Open(BoxReader.Name), adapt = root.Open("adapt");
        root.Close();
        if (!mesh.Exists) root.Forbid("sources", "without [mesh]. In a box, give a species its 'source'");

        var paths = new CasePaths(file);
        SpeciesRoster roster = TransportReader.OpenSpecies(transport, paths, constants, definitions, data);
        Table species = roster.Tables;
        identity.Note(species.Key, species.Keys, fallback: Array.Empty<string>());
        if (!water.Exists && species.Keys.Count == 0)
            throw new InputException(root.Where, "there is nothing to compute. Add [water], or a species as [transport.species.NAME].");

        var names = new Names(constants, definitions, species, data, roster.Implied);
        box.Close(except: BoxReader.Variables);
        if (mesh.Exists) root.Forbid(BoxReader.Name, "with [mesh], which says where each point is");
        MeshSettings meshSettings = mesh.Exists ? MeshTableReader.Read(mesh, names, paths) : BoxReader.Read(root, box, names);
        var formulas = new FormulaReader(names, meshSettings.Source, water.Exists, meshSettings.Box);
        var idle = new IdleKeys();
        TimeSettings timeSettings = TimeReader.Read(time, names, idle);
        identity.NoteCalendar(timeSettings.Epoch);
        CaseData files = DataReader.Read(data, formulas, meshSettings.Source, paths, timeSettings.Epoch);
        SpaceSettings spaceSettings = SpaceReader.Read(space, formulas, idle);
        if (timeSettings.IsSteady && spaceSettings.Filter is not null)
            throw space["filter"]!.Error("acts after each step, and time.steady takes none. Remove one of the two.");
        if (spaceSettings.Method == Method.Sem) water.Forbid("min_depth", "with space.method = \"sem\", which has no wetting and drying");
        LimiterReader.Check(spaceSettings, timeSettings, space, species, idle);
        var settings = new Case(
            file,
            title.Length > 0 ? title : Path.GetFileNameWithoutExtension(file),
            meshSettings,
            spaceSettings,
            timeSettings,
            water.Exists ? WaterReader.Read(water, species, formulas, meshSettings.Source, paths) : null,
            TransportReader.Read(transport, roster, formulas),
            OutputReader.Read(output, formulas, timeSettings, meshSettings.Source, paths),
            OutputReader.ReadCheckpoint(checkpoint, names, timeSettings),
            TomlWriter.Document(tree),
            identity.Values)
        {
            Solver = SolverReader.Read(solver, names, idle),
            Data = files,
            Sources = SourceReader.Read(sources, species, formulas, meshSettings.Source),
            Tree = tree,
        };
        settings = ChemistryReader.Complete(mesh.Exists ? settings : BoxReader.Complete(settings), transport, time, names, idle);
        SislKeys.Check(settings, space, time, water, idle);
        settings = SpeciesOrderReader.Complete(settings with { Adapt = AdaptReader.Read(adapt, settings, names) }, species, names);
        ReportSettings report = ReportReader.Read(output, settings, paths);
        return settings with { Report = report, Notes = [.. idle.Notes, .. roster.Mechanism?.Notes ?? [], .. report.Observations?.Notes ?? []] };
    }
}
