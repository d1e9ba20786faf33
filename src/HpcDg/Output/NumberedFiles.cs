namespace HpcDg.Output;

/// <summary>The files in a folder that a run names by number. Any other file there is the user's, and is left alone.</summary>
internal sealed class NumberedFiles(string folder, string prefix, int digits, string suffix)
{
    public string Folder => folder;

    public string Name(long number) => prefix + number.ToString($"D{digits}") + suffix;

    public string PathOf(long number) => Path.Combine(folder, Name(number));

    /// <summary>The numbers that have a whole file, in rising order.</summary>
    public long[] Numbers() => Find("");

    public void RemovePartials()
    {
        foreach (long number in Find(Disk.PartialSuffix)) File.Delete(Disk.Partial(PathOf(number)));
    }

    long[] Find(string ending)
    {
        if (!Directory.Exists(folder)) return [];
        List<long> numbers = [];
        foreach (FileInfo file in new DirectoryInfo(folder).EnumerateFiles($"{prefix}*{suffix}{ending}"))
        {
            string middle = file.Name[prefix.Length..^(suffix.Length + ending.Length)];
            if (long.TryParse(middle, out long number) && file.Name == Name(number) + ending) numbers.Add(number);
        }
        return [.. numbers.Order()];
    }
}
