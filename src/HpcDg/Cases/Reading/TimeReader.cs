using HpcDg.Time;

namespace HpcDg.Cases.Reading;

internal static class TimeReader
{
    public static TimeSettings Read(Table time, Names names, IdleKeys idle)
    {
        bool isSteady = time.Read("steady", false, setting => setting.Flag());
        var settings = new TimeSettings(
            time.Read("start", 0, names.Number),
            isSteady ? time.Read("end", 0, names.Number) : time.Require("end", names.Number),
            time.Read<Scheme?>("scheme", null, setting => setting.Choice<Scheme>()),
            time.Read<Located<double>?>("dt", null, setting => new(names.Positive(setting), setting.Where)),
            time.Read<double?>("cfl", null, setting => names.Positive(setting)))
        {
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
            return new(settings.Start, settings.Start, null, null, null) { IsSteady = true };
        }
        if (settings.Scheme is not (Scheme.Theta or Scheme.Sisl)) idle.Refuse(time["theta"], time["scheme"], "unless time.scheme = \"theta\" or \"sisl\"");
        time.AllowOneOf("dt", "cfl");
        if (settings.End <= settings.Start) throw time["end"]!.Error($"must be after the start, {settings.Start}, but is {settings.End}.");
        if (!double.IsFinite(settings.End - settings.Start))
            throw time["end"]!.Error("is too far from the start to count the time between them.");
        if (settings.Step is { } step) CheckResolution(time["dt"]!, step.Value, settings);
        return settings;
    }

    /// <summary>Refuses an interval that the clock would lose in rounding, so that the run would never end.</summary>
    public static void CheckResolution(Setting setting, double interval, TimeSettings time)
    {
        double largest = Math.Max(Math.Abs(time.Start), Math.Abs(time.End));
        if (interval < 1e-14 * largest) throw setting.Error($"is {interval}, which is lost in rounding beside a time of {largest}.");
    }
}
