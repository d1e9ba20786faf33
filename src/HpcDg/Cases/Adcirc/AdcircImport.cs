using HpcDg.Meshes;
using HpcDg.Meshes.Formats;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Cases.Adcirc;

/// <summary>Turns the input of an ADCIRC run into a case.</summary>
/// <param name="Files">What was written, the case last.</param>
/// <param name="Omitted">A sentence for each thing that could not be carried over as it was.</param>
internal sealed record AdcircImport(IReadOnlyList<string> Files, IReadOnlyList<string> Omitted)
{
    /// <summary>A plane whose distances are further than this from the sphere's is worth a word.</summary>
    const double NotableStretch = 0.01;

    /// <summary>Writes nothing unless all of the input is good.</summary>
    public static AdcircImport Run(string folder, string caseFile, bool overwrite)
    {
        if (!Directory.Exists(folder)) throw new InputException(new(folder), "this is not a folder. Name the one that holds fort.14 and fort.15.");
        var omissions = new Omissions();
        var destination = new Destination(caseFile, folder, overwrite);
        var text = new CaseText(destination.Stem);
        string meshFile = Path.Combine(folder, "fort.14");

        if (File.Exists(meshFile) && !Path.Exists(Path.Combine(folder, "fort.15")))
        {
            throw new InputException(new(Path.Combine(folder, "fort.15")), "the file of ADCIRC's parameters does not exist. A fort.14 alone needs no import: "
                + "name it as mesh.file in a case, as the comments of the template from 'new tide' show.");
        }
        FortranFile file = FortranFile.Open(Path.Combine(folder, "fort.15"), "file of ADCIRC's parameters");
        var run = new Fort15(file, omissions);
        MeshDraft draft = MeshFile.Read(meshFile, projection: null);
        if (draft.Format != AdcircReader.Format) throw new InputException(new(meshFile), $"this is a mesh as {draft.Format}, without ADCIRC's boundaries.");
        if (run.InDegrees) InspectDegrees(draft, run.Centre, omissions);
        Mesh mesh = Mesh.Load(new(new(meshFile)) { File = meshFile, Projection = run.InDegrees ? run.Centre : null });

        WriteFrame(run, destination.Refer(meshFile), text);
        var attributes = new NodalAttributes(Path.Combine(folder, "fort.13"), run.Attributes, draft, text, omissions);
        string? level = new WaterTable(run, attributes, text).Write(draft);
        foreach (Located<string> name in attributes.Unused) omissions.Add(name.Where, $"the nodal attribute {Excerpt.Of(name.Value)}.");
        new BoundaryTables(run, draft, mesh.BoundaryNames, text, omissions).Write(file, folder, level);
        new OutputTables(file, folder, run, text, omissions).Write(mesh.Part(mesh.Partition(1), rank: 0));

        IReadOnlyList<string> omitted = omissions.Sentences;
        string[] heading =
        [
            "# Imported from ADCIRC. Its step, weights and solver have no counterpart here, and the results have HpcDg's own formats.",
            omitted.Count > 0 ? "# Not carried over:" : "# Everything else was carried over.",
            .. omitted.Select(sentence => $"#   {sentence}"),
        ];
        return new(destination.Write(heading.Concat(text.Lines()), text.Files), omitted);
    }

    static void WriteFrame(Fort15 run, string meshFile, CaseText text)
    {
        if (run.Title != "") text.Set("", "title", CaseText.Quoted(CaseText.OneLine(run.Title)));
        text.Set("constants", "day", $"{Fort15.Day}");
        text.Set("constants", "degree", "\"pi / 180\"");
        text.Set("mesh", "file", CaseText.Quoted(meshFile));
        if (run.InDegrees) text.Set("mesh", "projection", $"{{ lon = {run.Centre.Lon}, lat = {run.Centre.Lat} }}");
        text.Set("space", "order", "1", "as ADCIRC's elements; raise it to see how much the mesh matters");
        if (run.StartDay != 0) text.Set("time", "start", CaseText.Days(run.StartDay));
        text.Set("time", "end", CaseText.Days(run.StartDay + run.Days));
    }

    static void InspectDegrees(MeshDraft draft, Projection centre, Omissions omissions)
    {
        if (draft.Vertices.FindIndex(node => Math.Abs(node.Y) > 90 || Math.Abs(node.X) > 720) is >= 0 and var stray)
            throw new InputException(draft.Origin, $"node {draft.Numbers[stray]} is at no longitude and latitude. For a mesh in metres, ICS in fort.15 is 1.");
        foreach ((int cell, int[] corners) in draft.Corners.Chunk(Cells.Stride).Index())
        {
            if (corners.Any(node => node != Cells.None && Math.Abs(draft.Vertices[node].X - draft.Vertices[corners[0]].X) > 180))
                throw new InputException(draft.Where(cell), "this element spans over 180 degrees of longitude. A mesh cannot go round the globe.");
        }
        double stretch = draft.Vertices.Select(node => Math.Abs(centre.MetresPerDegreeEast / (centre with { Lat = node.Y }).MetresPerDegreeEast - 1))
            .DefaultIfEmpty().Max();
        if (stretch > NotableStretch)
            omissions.Add(draft.Origin, $"the curve of the earth. On the case's plane, east-west distances are out by up to {100 * stretch:F0} %.");
    }
}
