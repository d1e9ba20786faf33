using System.Runtime.InteropServices;
using System.Text.Json;
using HpcDg.Output.Previews;

namespace HpcDg.Cli.Reports.Page;

/// <summary>Puts as many frames into a page as it has room for, and says what is left out.</summary>
internal sealed class MapData(Report report, Utf8JsonWriter json, Blobs blobs)
{
    const int ValueBits = 12, PlaceBits = 22;

    readonly Dictionary<string, Surface> surfaces = [];
    readonly Dictionary<string, double[]> ranges = [];
    int times, damaged;

    /// <summary>The fields that it has written.</summary>
    public IEnumerable<string> Fields => ranges.Keys;

    /// <summary>The lowest and highest of a field over time. The state of a failure would spoil them.</summary>
    public double[]? RangeOf(string field) => ranges.GetValueOrDefault(field);

    /// <param name="room">The bytes that the page's data may come to.</param>
    public void Write(long room)
    {
        json.WriteStartArray("frames");
        foreach (FrameName name in ByImportance(report.Frames))
        {
            Surface? surface = surfaces.GetValueOrDefault(Key(name)) ?? report.Files.SurfaceOf(name);
            if (surface is null || report.Files.Read(name) is not { } frame) damaged++;
            else if (blobs.Bytes + json.BytesCommitted + json.BytesPending + Bound(name, surface, frame) <= room) Write(name, surface, frame);
            else if (name.Occasion == Occasion.Regular) break;
        }
        json.WriteEndArray();
        Explain();
    }

    static string Key(FrameName name) => name.Surface.ToString("x");

    /// <summary>The ends and what stands out first. Then times that halve the gaps, so that wherever the list is cut they cover the run.</summary>
    static List<FrameName> ByImportance(List<FrameName> frames)
    {
        List<FrameName> regular = frames.FindAll(frame => frame.Occasion == Occasion.Regular);
        List<FrameName> ordered = [.. regular.TakeLast(1), .. frames.Where(frame => frame.Occasion != Occasion.Regular), .. regular.SkipLast(1).Take(1)];
        for (int gap = 1 << 20; gap > 0; gap /= 2)
        {
            for (int k = gap; k < regular.Count - 1; k += 2 * gap) ordered.Add(regular[k]);
        }
        return ordered;
    }

    /// <summary>What a frame adds if nothing of it can be compressed.</summary>
    long Bound(FrameName name, Surface surface, Frame frame) =>
        (frame.Fields.Length * (200 + (report.Run.Dimension == 1 ? 4L : 2L) * surface.X.Length)
            + (surfaces.ContainsKey(Key(name)) ? 0 : 8L * surface.X.Length + 16L * surface.Pieces.Length)) * 4 / 3;

    void Write(FrameName name, Surface surface, Frame frame)
    {
        json.WriteStartObject();
        json.WriteString("occasion", name.Occasion.ToString());
        json.WriteNumber("time", name.Time);
        json.WriteString("on", Key(name));
        if (surfaces.TryAdd(Key(name), surface)) Write(surface);
        json.WriteStartObject("values");
        var values = new double[surface.X.Length];
        for (int field = 0; field < frame.Fields.Length; field++)
        {
            for (int k = 0; k < values.Length; k++) values[k] = frame.Values[field][k];
            if (report.Run.Dimension == 1) blobs.Floats(json, frame.Fields[field], values);
            else blobs.Levels(json, frame.Fields[field], values, ValueBits);
            if (!ranges.TryGetValue(frame.Fields[field], out double[]? range)) ranges[frame.Fields[field]] = range = [double.MaxValue, double.MinValue];
            (double low, double high) = frame.Range(field);
            if (name.Occasion != Occasion.Failure) (range[0], range[1]) = (Math.Min(range[0], low), Math.Max(range[1], high));
        }
        json.WriteEndObject();
        json.WriteEndObject();
        Litter.ClearAfter(frame);
        times += name.Occasion <= Occasion.Peak ? 1 : 0;
    }

    void Write(Surface surface)
    {
        json.WriteStartObject("surface");
        json.WriteNumber("elements", surface.Elements);
        json.WriteBoolean("isMerged", surface.Divisions == 0);
        json.WriteStartArray("planes");
        foreach (Plane plane in surface.Planes)
        {
            json.WriteStartObject();
            json.WriteNumber("axis", plane.Axis);
            json.WriteNumber("place", plane.Place);
            json.WriteNumber("across", plane.Axes.Across);
            json.WriteNumber("up", plane.Axes.Up);
            json.WriteEndObject();
        }
        json.WriteEndArray();
        // Slices of a thin body have coordinates of very different sizes side by side.
        blobs.Levels(json, "x", surface.X, surface.Planes.Length > 1 ? 30 : PlaceBits);
        blobs.Levels(json, "y", surface.Y, surface.Planes.Length > 1 ? 30 : PlaceBits);
        blobs.Integers(json, "pieces", MemoryMarshal.Cast<Piece, int>(surface.Pieces), stride: 4);
        json.WriteEndObject();
    }

    void Explain()
    {
        (List<string> notes, RunOutline run) = (report.Notes, report.Run);
        int kept = report.Frames.FindAll(frame => frame.Occasion <= Occasion.Peak).Count;
        double last = report.Frames is [.., var frame] ? frame.Time : run.Start, share = run.End > run.Start ? (last - run.Start) / (run.End - run.Start) : 1;
        if (Math.Max(kept, (long)(1 + (run.FieldTimes - 1) * Math.Min(1, share))) is var all && times > 0 && times < all)
        {
            bool hasPeak = report.Frames.Exists(one => one.Occasion == Occasion.Peak);
            notes.Add($"The slider has {times:N0} of the {all:N0} times of the fields{(hasPeak ? $", among them that of the highest {run.Fields[0]}" : "")}.");
        }
        if (surfaces.Values.FirstOrDefault(surface => surface.Divisions == 0) is { } merged)
        {
            notes.Add($"The {merged.Elements:N0} elements are thinned to {merged.X.Length:N0} points, closer together where the mesh is fine. "
                + "Each has the mean of the corners around it, but for the lowest and highest of all corners, which are kept.");
        }
        else if (surfaces.Values.FirstOrDefault(surface => surface.Divisions < surface.Degree) is { } coarse)
            notes.Add($"Polynomials of degree {coarse.Degree} are drawn through {coarse.Divisions + 1} points along each side of an element.");
        if (times > 0 && run.Fields.Length > SurfaceSampler.MostFields)
            notes.Add($"Of the {run.Fields.Length:N0} fields, the first {SurfaceSampler.MostFields} are drawn.");
        if (damaged > 0) notes.Add($"Samples in report/ that cannot be read, and are left out: {damaged:N0}.");
    }
}
