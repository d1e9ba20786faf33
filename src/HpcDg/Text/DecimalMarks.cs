using System.Text.RegularExpressions;
using HpcDg.Messages;

namespace HpcDg.Text;

/// <summary>Watches the numbers of a file for points or commas that may mark thousands rather than decimals.</summary>
/// <param name="commasAreUsual">As they are between semicolons.</param>
internal sealed partial class DecimalMarks(bool commasAreUsual)
{
    bool hasPoints, hasCommas, hasGroups, commasAreDecimal = commasAreUsual;
    InputException? doubt;

    public void Note(ReadOnlySpan<char> number, SourceLine where)
    {
        bool hasComma = number.Contains(','), isGrouped = MayMarkThousands(number);
        (hasPoints, hasCommas, hasGroups) = (hasPoints || number.Contains('.'), hasCommas || hasComma, hasGroups || isGrouped);
        if (hasPoints && hasCommas && hasGroups)
            throw new InputException(where, "the numbers have both points and commas, so one may mark thousands. Use one.");
        if (!hasComma || commasAreDecimal) return;
        commasAreDecimal = !isGrouped;
        doubt ??= new(where, $"the comma in '{number}' may mark thousands or decimals. Write decimals with a point, and thousands with nothing.");
    }

    /// <summary>Refuses commas of which none has shown itself to be decimal.</summary>
    public void Close()
    {
        if (doubt is not null && !commasAreDecimal) throw doubt;
    }

    public static bool MayMarkThousands(ReadOnlySpan<char> number) => number is [.., '.' or ',', _, _, _] && Grouped().IsMatch(number);

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Grouped();
}
