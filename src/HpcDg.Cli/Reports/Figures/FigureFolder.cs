using HpcDg.Cli.Studies;
using HpcDg.Output;
using HpcDg.Output.Previews;
using HpcDg.Text;

namespace HpcDg.Cli.Reports.Figures;

/// <summary>Writes the PNG files of a report.</summary>
internal sealed class FigureFolder(Report report)
{
    readonly HashSet<string> names = [];

    public string Folder { get; } = Path.Combine(report.Files.Results, "figures");

    public int Count => names.Count;

    /// <param name="time">The fields are those sampled nearest to it; without it, the last.</param>
    public void Write(double? time)
    {
        Directory.CreateDirectory(Folder);
        foreach ((string name, Figure figure) in LineFigures.OfStations(report)) Save(name, figure.Png());
        FrameName[] states = [.. report.Frames.Where(frame => frame.Occasion < Occasion.Highest)];
        FrameName? chosen = time is { } wanted ? states.MinBy(frame => Math.Abs(frame.Time - wanted)) : states.LastOrDefault();
        foreach (FrameName name in report.Frames.Where(frame => frame == chosen || frame.Occasion >= Occasion.Highest))
        {
            if (report.Files.SurfaceOf(name) is { } surface && report.Files.Read(name) is { } frame) Write(name, surface, frame);
        }
    }

    void Write(FrameName name, Surface surface, Frame frame)
    {
        (RunOutline run, bool isState) = (report.Run, name.Occasion < Occasion.Highest);
        string when = !isState || run.FieldTimes == 1 ? ""
            : run.Epoch is { } epoch && Timestamp.After(epoch, name.Time) is { } date ? $"{date:yyyy-MM-dd HH:mm:ss} UTC"
            : $"t = {name.Time:G6} {Quantity.OfTime(run).Unit}".TrimEnd();
        IEnumerable<int> fields = Enumerable.Range(0, frame.Fields.Length - (isState ? 0 : 1));
        foreach (int field in run.Dimension == 1 ? fields : []) Save(frame.Fields[field], LineFigures.Profile(run, surface, frame, field, when).Png());
        foreach ((int slice, Plane plane) in run.Dimension == 1 ? [] : surface.Planes.Index())
        {
            var map = new MapFigure(run, surface, slice, frame);
            string cut = plane.Axis < 0 ? "" : $"{Quantity.OfAxis(plane.Axis, run).Label} = {plane.Place:G6}";
            string ending = cut == "" ? "" : $"-{cut.Replace(" = ", "")}";
            foreach (int field in fields) Save(frame.Fields[field] + ending, map.Png(field, $"{when}    {cut}".Trim()));
        }
    }

    /// <summary>A name is the user's text, and must not lead out of the folder.</summary>
    void Save(string name, byte[] png)
    {
        string plain = string.Concat(name.Take(100).Select(c => char.IsLetterOrDigit(c) || c is '-' or '.' ? c : '_')), file = plain;
        for (int copy = 2; !names.Add(file); copy++) file = $"{plain}-{copy}";
        Disk.Replace(Path.Combine(Folder, $"{file}.png"), text => text.BaseStream.Write(png), sync: false);
    }
}
