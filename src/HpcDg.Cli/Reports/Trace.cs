namespace HpcDg.Cli.Reports;

/// <summary>A series in time of bounded length. Once it is full, each run of rows is told by its lowest and its highest, so no peak is lost.</summary>
internal sealed class Trace
{
    readonly double[] times, values;
    int count, inRun;
    long rowsInRun = 1;
    Extremes run;
    double lastTime, lastValue;

    public Trace(int mostPoints) => (times, values) = (new double[mostPoints / 4 * 4 + 3], new double[mostPoints / 4 * 4 + 3]);

    public long Rows { get; private set; }

    public bool IsThinned => rowsInRun > 1;

    public ReadOnlySpan<double> Times => times.AsSpan(0, count);

    public ReadOnlySpan<double> Values => values.AsSpan(0, count);

    /// <param name="value">NaN for a gap.</param>
    public void Add(double time, double value)
    {
        if (count == times.Length - 3) Halve();
        (Rows, lastTime, lastValue) = (Rows + 1, time, value);
        if (!IsThinned) Push(time, value);
        else
        {
            run.Take(time, value, isFirst: inRun++ == 0);
            if (inRun == rowsInRun) EndRun();
        }
    }

    /// <summary>After the last row.</summary>
    public void Close()
    {
        if (inRun > 0) EndRun();
        if (count > 0 && times[count - 1] < lastTime) Push(lastTime, lastValue);
    }

    void Halve()
    {
        int held = count;
        count = 0;
        for (int k = 0; k < held; k++)
        {
            run.Take(times[k], values[k], isFirst: k % 4 == 0);
            if (k % 4 == 3) EndRun();
        }
        rowsInRun *= IsThinned ? 2 : 4;
    }

    void EndRun()
    {
        bool rises = run.LowTime <= run.HighTime;
        Push(rises ? run.LowTime : run.HighTime, rises ? run.Low : run.High);
        Push(rises ? run.HighTime : run.LowTime, rises ? run.High : run.Low);
        inRun = 0;
    }

    void Push(double time, double value) => (times[count], values[count++]) = (time, value);

    struct Extremes
    {
        public double Low, LowTime, High, HighTime;

        public void Take(double time, double value, bool isFirst)
        {
            if (isFirst || value < Low || double.IsNaN(Low)) (Low, LowTime) = (value, time);
            if (isFirst || value >= High || double.IsNaN(High)) (High, HighTime) = (value, time);
        }
    }
}
