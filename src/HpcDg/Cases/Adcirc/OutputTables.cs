using HpcDg.Cases.Reading;
using HpcDg.Cases.Reading.Toml;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Cases.Adcirc;

/// <summary>Reads a fort.15 from NOUTE on, and writes [output] and [checkpoint].</summary>
internal sealed class OutputTables(FortranFile file, string folder, Fort15 run, CaseText text, Omissions omissions)
{
    const int LongestName = 50;

    /// <summary>Of what follows the solver's line, for three dimensions and for NetCDF, only the date is of use. The namelists are found by name.</summary>
    public void Write(MeshPart mesh)
    {
        Interval? elevations = ReadInterval("E");
        List<Place> places = ReadPlaces("E", "elev_stat.151");
        Interval? velocities = ReadInterval("V");
        places.AddRange(ReadPlaces("V", "vel_stat.151").ExceptBy(places.Select(place => (place.X, place.Y)).ToArray(), place => (place.X, place.Y)));
        if (run.HasTracer) SkipStations("C", "conc_stat.151");
        if (run.HasWind) SkipStations("M", "met_stat.151");
        Interval?[] fields = [ReadInterval("GE"), ReadInterval("GV")];
        if (run.HasTracer) ReadLine("GC");
        if (run.HasWind) ReadLine("GW");

        WriteInterval("every", fields, OutputReader.MostFiles);
        if (places.Count > 0) WriteInterval("station_every", [elevations, velocities], OutputReader.MostStationRows);
        text.Set("output", "highest", "true", "as maxele.63 and maxvel.63");
        WriteStations(places, mesh);
        WriteHarmonics();
        double[] hotStart = file.Numbers("NHSTAR, NHSINC");
        if (hotStart[0] > 0 && hotStart[1] >= 1) WriteInterval("checkpoint", "every", new(hotStart[1] * run.Step, file.Where), OutputReader.MostFiles);
        file.Numbers("ITITER, ISLDIA, CONVCR, ITMAX");
        WriteDate();
    }

    /// <summary>NCDATE is the last of the ten lines of NetCDF's metadata. ADCIRC's files count their times from it.</summary>
    void WriteDate()
    {
        (string? date, SourceLine where) = file.Labels().Select(line => (line, file.Where)).Skip(9).LastOrDefault(found => Timestamp.Resembles(found.line));
        try
        {
            if (date is not null && Timestamp.After(Timestamp.Parse(date, where), run.StartDay * Fort15.Day) is { } start)
                text.Set("time", "start_date", Timestamp.Format(start), run.StartDay == 0 ? "NCDATE" : "NCDATE + STATIM");
        }
        catch (InputException)
        {
            omissions.Add(where, $"the date {Excerpt.Of(date!)} (NCDATE), which is no ISO date. Set time.start_date.");
        }
    }

    double[] ReadLine(string kind) => file.Numbers($"NOUT{kind}, TOUTS{kind}, TOUTF{kind}, NSPOOL{kind}");

    /// <summary>Null if there is no such output in the run.</summary>
    Interval? ReadInterval(string kind)
    {
        double[] line = ReadLine(kind);
        (int format, double from, double to, int steps) = (file.Whole(line[0], $"NOUT{kind}"), line[1], line[2], file.Whole(line[3], $"NSPOOL{kind}"));
        double end = run.StartDay + run.Days, slack = steps * run.Step / Fort15.Day;
        if (format == 0 || steps <= 0 || from >= end || to <= run.StartDay) return null;
        if (from > run.StartDay + slack || to < end - slack) omissions.Add(file.Where, $"the window of days {from} to {to}. Output covers the whole run.");
        return new(steps * run.Step, file.Where);
    }

    void WriteInterval(string key, Interval?[] asked, int most)
    {
        if (asked.OfType<Interval>().MinBy(interval => interval.Seconds) is not { } shortest) return;
        foreach (Interval longer in asked.OfType<Interval>().Where(interval => interval.Seconds > shortest.Seconds))
            omissions.Add(longer.Where, $"the interval of {longer.Seconds:G12} s. Elevation and velocity are written together, at the shorter one.");
        WriteInterval("output", key, shortest, most);
    }

    void WriteInterval(string table, string key, Interval interval, int most)
    {
        double least = Math.Ceiling(run.Days * Fort15.Day / most);
        bool isTooShort = run.Days * Fort15.Day > most * interval.Seconds;
        if (isTooShort) omissions.Add(interval.Where, $"the interval of {interval.Seconds:G12} s, which makes more than {most} outputs. It is {least} s.");
        text.Set(table, key, $"{(isTooShort ? least : interval.Seconds):G12}");
    }

    void SkipStations(string kind, string ownFile)
    {
        ReadLine(kind);
        if (file.Whole($"NSTA{kind}") is var count && count < 0) omissions.Add(file.Where, $"the stations of {ownFile}.");
        for (int k = 0; k < count; k++) file.Numbers("a station's x, its y");
    }

    /// <summary>A negative count sends ADCIRC to a file of their own, whose count then holds.</summary>
    List<Place> ReadPlaces(string kind, string ownFile)
    {
        (FortranFile source, int count) = (file, file.Whole($"NSTA{kind}"));
        if (count < 0)
        {
            source = FortranFile.Open(Path.Combine(folder, ownFile), "list of stations", file.Where);
            count = Math.Abs(source.Whole("the number of stations"));
        }
        List<Place> places = [];
        while (places.Count < count)
        {
            double[] place = source.Numbers("a station's x, its y");
            string rest = source.Rest.TrimStart(' ', '\t', ',', ';'), name = CaseText.OneLine((rest.StartsWith('!') ? rest[1..] : rest).Split('!')[0]);
            places.Add(new(string.Concat(name.Trim().EnumerateRunes().Take(LongestName)).TrimEnd(), place[0], place[1], source.Where));
        }
        return places;
    }

    void WriteStations(List<Place> places, MeshPart mesh)
    {
        var found = PointLocator.Locate(mesh, [.. places.Select(place => run.ToPlane(place.X, place.Y))]);
        HashSet<string> names = [];
        foreach ((int k, Place place) in places.Index())
        {
            string name = place.Name == "" ? $"station{k + 1}" : place.Name, point = $"[{place.X}, {place.Y}]";
            if (found[k] is null || (run.InDegrees && Math.Abs(place.X) > 360))
                omissions.Add(place.Where, $"the station {Excerpt.Of(name)} at {point}, which is outside the mesh.");
            else if (names.Count == OutputReader.MostStations) omissions.Add(new(place.Where.File), $"the stations past the limit of {names.Count}.");
            else text.Set("output.stations", TomlWriter.Key(CaseText.Unique(name, names)), point);
        }
        if (names.Count > 0) return;
        (string axes, Vertex centre) = (run.InDegrees ? "lon, lat" : "x, y", mesh.Centre(0));
        (double x, double y) = mesh.Projection?.ToDegrees(centre.X, centre.Y) ?? (centre.X, centre.Y);
        text.Suggest("output", $"stations = {{ gauge = [{x:G8}, {y:G8}] }}", $"series at [{axes}], or at the places in a CSV file");
        text.Suggest("output", "observations = \"gauges.csv\"", "readings to compare them with: a column of times, and one for each station");
    }

    void WriteHarmonics()
    {
        List<Tide> asked = Tide.ReadList(file, file.Option("NFREQ", 0, Tide.Most), "HAFREQ, HAFF, HAFACE", run.Reference);
        double[] window = file.Numbers("THAS, THAF, NHAINC, FMV");
        SourceLine where = file.Where;
        if (Array.TrueForAll(file.Numbers("NHASE, NHASV, NHAGE, NHAGV"), format => format == 0) || asked.Count == 0) return;

        // The mean is fitted in any case.
        Tide[] tides = [.. asked.Where(tide => tide is { Omega: > 0, NodalFactor: > 0 }).DistinctBy(tide => tide.Omega).Take(AnalysisReader.MostConstituents)];
        foreach (Tide tide in asked.Except(tides).Where(tide => tide.Omega > 0))
            omissions.Add(where, $"the analysis of {tide.Name}, which repeats a frequency, has no nodal factor, or is past the limit.");
        (double from, double to) = (Math.Max(window[0], run.StartDay), Math.Min(window[1], run.StartDay + run.Days));
        if (tides.Length == 0 || to - from < run.Step / Fort15.Day)
        {
            omissions.Add(where, $"the harmonic analysis of days {window[0]} to {window[1]}, which has no tide or no time in the run.");
            return;
        }
        if (window[3] > 0) omissions.Add(where, "the means and variances of fort.55 (FMV).");
        text.Set("output.harmonics", "start", CaseText.Days(from));
        text.Set("output.harmonics", "end", CaseText.Days(to));
        IEnumerable<string> lines = tides.Select(tide =>
            $"  {{ name = \"{tide.Name}\", omega = {tide.Omega}, nodal_factor = {tide.NodalFactor}, equilibrium_arg = {tide.Argument:G12} }},\n");
        text.Set("output.harmonics", "constituents", $"[\n{string.Concat(lines)}]");
    }

    sealed record Interval(double Seconds, SourceLine Where);

    sealed record Place(string Name, double X, double Y, SourceLine Where);
}
