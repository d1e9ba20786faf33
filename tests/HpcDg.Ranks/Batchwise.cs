using HpcDg.Cases;
using HpcDg.Parallel;

namespace HpcDg.Ranks;

/// <summary>Many runs in one start of the ranks, which spend most of a short run compiling.</summary>
internal static class Batchwise
{
    /// <param name="list">A file with a line for each run: its case, its folder and its overrides, between tabs.</param>
    public static void Run(Communicator ranks, string list)
    {
        foreach (string[] words in File.ReadLines(list).Select(line => line.Split('\t')))
            Runner.Run(CaseReader.Read(words[0], words[2..]), new(words[1], null, false), ranks, new Unobserved());
    }

    sealed class Unobserved : IRunObserver
    {
        public void Note(string text)
        {
        }

        public void Start(string title, double start, double now, double end)
        {
        }

        public void Advance(double time, long steps)
        {
        }
    }
}
