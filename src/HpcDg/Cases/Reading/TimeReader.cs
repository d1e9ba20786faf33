using System.Text.RegularExpressions;
using HpcDg.Cases.Reading.Toml;
using HpcDg.Text;
using HpcDg.Time;

namespace HpcDg.Cases.Reading;

internal static partial class TimeReader
{
    public static TimeSettings Read(Table time, Names names, IdleKeys idle)
    {
        bool isSteady = time.Read("steady", false, setting => setting.Flag());
        double start = time.Read("start", 0, setting => IsDate(setting)
            ? throw setting.Error("is the value of t at the start, in seconds. Give a date as time.start_date.")
            : names.Number(setting));
        DateTime? epoch = time.Read<DateTime?>("start_date", null, setting => Timestamp.After(Date(setting), -start)
            ?? throw setting.Error($"is too far from t = 0 for the calendar, with time.start = {start}."));
        var settings = new TimeSettings(
            start,
            isSteady ? time.Read("end", 0, End) : time.Require("end", End),
            time.Read<Scheme?>("scheme", null, setting => setting.Choice<Scheme>()),
            time.Read<Located<double>?>("dt", null, setting => new(names.Positive(setting), setting.Where)),
            time.Read<double?>("cfl", null, setting => names.Positive(setting)))
        {
            Epoch = epoch,
            Theta = time.Read("theta", 0.5, setting => names.Number(setting, "from 0 to 1", theta => theta is >= 0 and <= 1)),
            Local = time.Read<Located<bool>?>("local", null, setting => new(setting.Flag(), setting.Where)),
            Splitting = time.Read<Splitting?>("splitting", null, setting => setting.Choice<Splitting>()),
        };
        time.Close();

        if (isSteady)
        {
            foreach (string key in (string[])["scheme", "theta", "dt", "cfl"]) idle.Refuse(time[key], time["steady"], "with time.steady = true");
            if (settings.Local is { Value: true }) idle.Refuse(time["local"], time["steady"], "with time.steady = true");
            if (settings.Splitting == Splitting.Strang) idle.Refuse(time["splitting"], time["steady"], "with time.steady = true");
            return new(settings.Start, settings.Start, null, null, null) { IsSteady = true, Epoch = epoch };
        }
        if (settings.Scheme is not (Scheme.Theta or Scheme.Sisl)) idle.Refuse(time["theta"], time["scheme"], "unless time.scheme = \"theta\" or \"sisl\"");
        if (settings is { Scheme: Scheme.Ssprk32, Local: not { Value: true } })
            throw time["scheme"]!.Error("= \"ssprk32\" is for local steps. Add time.local = true, or choose \"ssprk2\".");
        time.AllowOneOf("dt", "cfl");
        if (settings.End <= settings.Start)
            throw time["end"]!.Error($"must be after the start, {Timestamp.Describe(start, epoch)}, but is {Timestamp.Describe(settings.End, epoch)}.");
        if (!double.IsFinite(settings.End - settings.Start))
            throw time["end"]!.Error("is too far from the start to count the time between them.");
        if (settings.Step is { } step) CheckResolution(time["dt"]!, step.Value, settings);
        if (epoch is { } zero && Timestamp.After(zero, settings.End) is null) throw time["end"]!.Error("is past the year 9999, with time.start_date.");
        return settings;

        double End(Setting setting) => names.Number(InSeconds(setting, epoch));
    }

    /// <summary>A date as the run's time. Any other value stays as it is.</summary>
    public static Setting InSeconds(Setting setting, DateTime? epoch) =>
        IsDate(setting) ? setting.With(Timestamp.Seconds($"{setting.Value}".Trim(), epoch, setting.Where)) : setting;

    /// <summary>Refuses an interval that the clock would lose in rounding, so that the run would never end.</summary>
    public static void CheckResolution(Setting setting, double interval, TimeSettings time)
    {
        double largest = Math.Max(Math.Abs(time.Start), Math.Abs(time.End));
        if (interval < 1e-14 * largest) throw setting.Error($"is {interval}, which is lost in rounding beside a time of {largest}.");
    }

    /// <summary>As a formula, "2020-03-04" would be 2013.</summary>
    public static bool IsDate(Setting setting) => setting.Value is TomlDate || (setting.Value is string text && QuotedDate().IsMatch(text));

    static DateTime Date(Setting setting) => setting.Value is TomlDate or string
        ? Timestamp.Parse($"{setting.Value}".Trim(), setting.Where)
        : throw setting.Expected("a date, such as 2020-03-04 or 2020-03-04T06:00:00Z");

    /// <summary>It must not pass for a formula such as "3600/24/60".</summary>
    [GeneratedRegex(@"^\s*(?:\d{4}-\d\d?-\d\d?|(?:19|20)\d\d[/.][01]\d[/.][0-3]\d|\d\d?[-/.]\d\d?[-/.](?:19|20)\d\d|\d{8}(?=T))(?:\s*$|[T ]\d\d?:?\d|Z| UTC)")]
    private static partial Regex QuotedDate();
}
