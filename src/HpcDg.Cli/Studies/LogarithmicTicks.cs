using ScottPlot;

namespace HpcDg.Cli.Studies;

/// <summary>Round numbers on an axis that holds decimal logarithms, whether it spans many decades or less than one.</summary>
internal sealed class LogarithmicTicks : ITickGenerator
{
    public Tick[] Ticks { get; private set; } = [];

    public int MaxTickCount { get; set; } = 10;

    public static string Text(double value) => Math.Abs(value) is 0 or (> 0.00099 and < 1e5) ? $"{value:0.######}" : $"{value:0.##e0}";

    public void Regenerate(CoordinateRange range, Edge edge, PixelLength size, Paint paint, LabelStyle labelStyle)
    {
        int[] digits = range.Length switch { < 0.8 => [1, 2, 3, 4, 5, 6, 7, 8, 9], < 2.5 => [1, 2, 5], _ => [1] };
        int stride = 1 + (int)(range.Length / MaxTickCount), first = (int)Math.Floor(range.Min);
        Ticks =
        [
            .. from decade in Enumerable.Range(first, (int)range.Length + 2)
               where decade % stride == 0
               from digit in digits
               let place = decade + Math.Log10(digit)
               where range.Contains(place)
               select Tick.Major(place, Text(Math.Pow(10, place))),
        ];
    }
}
