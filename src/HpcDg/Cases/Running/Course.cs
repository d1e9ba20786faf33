using HpcDg.Output;
using HpcDg.Time;

namespace HpcDg.Cases.Running;

/// <summary>Takes a simulation that stands ready to its end, or to a stop. Every method is collective.</summary>
internal sealed class Course(Simulation simulation, Recorder recorder, StopRule rule, RunTimes times, IRunObserver observer)
{
    readonly Action<string> note = observer.Note;

    Stepper Stepper => simulation.Stepper;

    /// <summary>Returns null if it has left off, at a checkpoint, because the chemistry has turned stiff.</summary>
    public RunSummary? March()
    {
        (Schedule stations, Schedule fields, Schedule checkpoints) = (simulation.StationTimes, simulation.FieldTimes, simulation.CheckpointTimes);
        Stepper.Vote = rule.Vote;
        if (recorder.IsNew) recorder.Write(stations: true, fields: true, checkpoint: false);

        for (StopCause stop = rule.Poll(); Stepper.Time < simulation.Settings.Time.End; stop = Stepper.Stop)
        {
            if (stop != StopCause.None) return recorder.Stop(stop);
            double target = simulation.NextOutput(Stepper.Time), before = Stepper.Time;
            if (!TryStep(target))
            {
                note($"At t = {before:G6} the reactions turn stiff. The run goes on with time.splitting = \"strang\".");
                recorder.Write(stations: false, fields: false, checkpoint: Stepper.Steps > 0);
                return null;
            }
            bool landed = Stepper.Time == target;
            (bool hasRow, bool hasFields) = (landed && stations.FallsIn(before, target), landed && fields.FallsIn(before, target));
            if (hasRow || hasFields) recorder.Ledger.Settle();
            recorder.Write(hasRow, hasFields, checkpoints.FallsIn(before, Stepper.Time));
            observer.Advance(Stepper.Time, Stepper.Steps);
        }
        return recorder.Finish();
    }

    /// <summary>A folder that the run continues already holds the answer. A solve that has begun is not broken off.</summary>
    public RunSummary FindSteadyState()
    {
        if (!recorder.IsNew) return recorder.Finish();
        for (bool isFinal = false; !isFinal;)
        {
            if (rule.Poll() is not StopCause.None and var stop) return recorder.Stop(stop);
            times.Stepping.Start();
            Stepper.Advance(Stepper.Time);
            isFinal = !Adapt();
            times.Stepping.Stop();
        }
        recorder.Ledger.Rebase();
        observer.Advance(Stepper.Time, Stepper.Steps);
        return recorder.Finish();
    }

    bool TryStep(double target)
    {
        times.Stepping.Start();
        Adapt();
        bool advanced = simulation.TryAdvance(target);
        if (advanced) simulation.Analyses?.Sample(Stepper.Time);
        if (advanced) recorder.Review.Sample();
        times.Stepping.Stop();
        return advanced;
    }

    bool Adapt()
    {
        if (!simulation.Adapt(note)) return false;
        recorder.Ledger.Follow(simulation.Equations);
        return true;
    }
}
