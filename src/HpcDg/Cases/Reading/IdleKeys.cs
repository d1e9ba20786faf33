namespace HpcDg.Cases.Reading;

/// <summary>
/// Keys that another key leaves without effect are refused. But one case file is often run with several schemes or solvers, so
/// a key of the file that <c>--set</c> has made idle only earns a note.
/// </summary>
internal sealed class IdleKeys
{
    readonly List<string> notes = [];

    public IReadOnlyList<string> Notes => notes;

    /// <param name="idle">Null if the case does not give it.</param>
    /// <param name="cause">The key that decides, or null if its default does.</param>
    /// <param name="when">The end of a sentence that starts "KEY has no effect".</param>
    public void Refuse(Setting? idle, Setting? cause, string when)
    {
        if (idle is null) return;
        if (cause is null || !Overrides.IsOverride(cause.Where) || Overrides.IsOverride(idle.Where))
            throw idle.Error($"has no effect {when}. Remove it.");
        notes.Add($"{idle.Where}: {idle.Key} has no effect {when}.");
    }
}
