using System.Text.RegularExpressions;
using HpcDg.Messages;

namespace HpcDg.Text;

/// <summary>Dates as ISO 8601 orders them, from the year down. They are in UTC unless they state an offset.</summary>
internal static partial class Timestamp
{
    public const string Example = "2020-03-04 06:00";

    /// <summary>A date as the run's time.</summary>
    /// <param name="epoch">The date at t = 0, if the case has one.</param>
    public static double Seconds(ReadOnlySpan<char> date, DateTime? epoch, SourceLine where) => (Parse(date, where) - epoch)?.TotalSeconds
        ?? throw new InputException(where, $"{Excerpt.Of($"{date}")} is a date, but the case has no calendar. Give time.start_date, the date at its start.");

    /// <summary>Whether text is meant as a date or a time of day, in whatever order.</summary>
    public static bool Resembles(ReadOnlySpan<char> text) => AnyOrder().IsMatch(text) || IsClock(text);

    public static bool IsClock(ReadOnlySpan<char> text) => Clock().IsMatch(text);

    public static bool HasZone(ReadOnlySpan<char> date) => YearFirst().Match($"{date}").Groups["zone"].Success;

    public static DateTime Parse(ReadOnlySpan<char> text, SourceLine where)
    {
        string given = text.ToString();
        if (YearFirst().Match(given.Length < 80 ? given : "") is not { Success: true } match)
        {
            string cause = IsClock(text) ? "is a time of day without a date"
                : YearLast().IsMatch(text) ? "does not start with its year, so the order of day and month is ambiguous"
                : !text.Contains(':') || !char.IsLetter(text[^1]) ? "is not an ISO date"
                : "has a zone other than UTC or an offset such as -05:00, or a clock of 12 hours";
            throw new InputException(where, $"{Excerpt.Of(given)} {cause}. Write the year, month and day, as in {Example}.");
        }
        (int hour, int minute, double second) = (Part("hour"), Part("minute"), Part("second") + double.Parse($"0.{match.Groups["fraction"]}"));
        bool isOnTheClock = (hour < 24 && minute < 60 && second < 60) || (hour, minute, second) is (24, 0, 0);
        if (Part("year") is not (> 1 and < 9999) || !DateOnly.TryParseExact($"{Part("year"):D4}-{Part("month")}-{Part("day")}", "yyyy-M-d", out DateOnly day)
            || !isOnTheClock || Part("hours") > 14 || Part("minutes") > 59)
            throw new InputException(where, $"the calendar has no {Excerpt.Of(given)}. The order is year, month and day, as in {Example}.");
        int offset = (match.Groups["sign"].Value == "-" ? -1 : 1) * (60 * Part("hours") + Part("minutes"));
        return day.ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc).AddMinutes(60 * hour + minute - offset).AddTicks((long)Math.Round(second * 1e7));

        int Part(string name) => match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan) : 0;
    }

    /// <summary>The date some seconds after another, unless that is off the calendar.</summary>
    public static DateTime? After(DateTime date, double seconds) =>
        date.Ticks + seconds * 1e7 is > 0 and < 3.155e18 ? date.AddTicks((long)Math.Round(seconds * 1e7)) : null;

    public static string Format(DateTime date) => $"{date:yyyy-MM-ddTHH:mm:ss.FFFFFFF}Z";

    /// <summary>A time for a message: its seconds, and its date if the case has a calendar.</summary>
    public static string Describe(double seconds, DateTime? epoch) =>
        epoch is { } zero && After(zero, seconds) is { } date ? $"{seconds} ({Format(date)})" : $"{seconds}";

    [GeneratedRegex(
        """
        ^(?<year>[0-9]{4}) (?: [-/.] (?<month>[0-9]{1,2}) [-/.] (?<day>[0-9]{1,2}) | (?<month>[0-9]{2}) (?<day>[0-9]{2}) (?=T) )
        (?: (?:[T_]|[\s,;|"]+) (?<hour>[0-9]{2}|[0-9](?=:)) (?: :? (?<minute>[0-9]{2}) (?: :? (?<second>[0-9]{2}) (?:[.,](?<fraction>[0-9]+))? )? )? )?
        \s* (?<zone> Z | UTC | GMT | (?<=[T:].*) (?:UTC|GMT)? (?<sign>[+-]) (?<hours>[0-9]{2}) (?: :? (?<minutes>[0-9]{2}) )? )? $
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex YearFirst();

    [GeneratedRegex(
        """
        ^(?: [0-9]{1,4} (?<mark>[-/.]) (?:[0-9]{1,2}|\p{L}{3}) \k<mark> [0-9]{1,4} | [0-9]{8} (?=T) )
        (?: (?:[Tt_]|[\s,;|"]{1,20}(?=[0-9]{1,2}:)) [0-9:.,]{2,20} )? (?: \s? \p{L}{1,5} )?
        (?: [+-] [0-9:]{1,5} | \s [+-] [01][0-9] :? (?:00|30|45) )? $
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex AnyOrder();

    [GeneratedRegex(@"^[0-9]{1,2}[-/.][0-9]")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"^[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?\s*(?:Z|UTC|GMT|[AP]M|[+-][0-9:]{2,5})?$")]
    private static partial Regex Clock();
}
