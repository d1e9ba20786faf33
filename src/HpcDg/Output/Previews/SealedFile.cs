using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace HpcDg.Output.Previews;

/// <summary>A binary file that ends in a checksum. It is not forced to disk, so a power cut may damage it, and then it reads as missing.</summary>
internal static class SealedFile
{
    /// <summary>It seeds the checksum, so the files of another version read as missing too.</summary>
    const long Version = 1;

    const int MostBytes = 1 << 26;

    public static void Write(string path, Action<BinaryWriter> write)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        write(writer);
        writer.Write(XxHash3.HashToUInt64(content.GetBuffer().AsSpan(0, (int)content.Length), Version));
        Disk.Replace(path, file => content.WriteTo(file.BaseStream), sync: false);
    }

    /// <summary>Null if the file is damaged, or gone, as it may be while its run goes on.</summary>
    public static T? Read<T>(string path, Func<BinaryReader, T> read) where T : class
    {
        try
        {
            byte[] bytes = new FileInfo(path).Length <= MostBytes ? File.ReadAllBytes(path) : [];
            int length = bytes.Length - sizeof(ulong);
            if (length < 0 || XxHash3.HashToUInt64(bytes.AsSpan(0, length), Version) != BitConverter.ToUInt64(bytes, length)) return null;
            using var reader = new BinaryReader(new MemoryStream(bytes));
            return read(reader);
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            return null;
        }
    }

    public static void WriteArray<T>(this BinaryWriter file, T[] values) where T : unmanaged
    {
        file.Write(values.Length);
        file.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    public static T[] ReadArray<T>(this BinaryReader file) where T : unmanaged
    {
        var values = new T[file.ReadInt32()];
        file.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
