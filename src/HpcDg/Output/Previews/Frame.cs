namespace HpcDg.Output.Previews;

/// <summary>Why a frame was kept. Those from <see cref="Stop"/> on tell how a run ended, and a restart drops them.</summary>
internal enum Occasion : byte
{
    Regular,

    /// <summary>The first field is at its highest, between two regular frames.</summary>
    Peak,
    Stop,
    Failure,
    Highest,
    Harmonics,
}

/// <summary>What the name of a frame's file tells.</summary>
/// <param name="Surface">The hash of the surface that it lies on.</param>
internal sealed record FrameName(Occasion Occasion, double Time, ulong Surface)
{
    public string File => $"frame-{(int)Occasion}-{BitConverter.DoubleToUInt64Bits(Time).ToString("x16")}-{Surface.ToString("x16")}.bin";

    /// <summary>Null for any other file.</summary>
    public static FrameName? Parse(string file)
    {
        const System.Globalization.NumberStyles Hex = System.Globalization.NumberStyles.AllowHexSpecifier;
        if (file.Split('-', '.') is not ["frame", [>= '0' and <= '5' and var kind], var time, var surface, "bin"]) return null;
        return ulong.TryParse(time, Hex, null, out ulong bits) && ulong.TryParse(surface, Hex, null, out ulong hash)
            ? new((Occasion)(kind - '0'), BitConverter.UInt64BitsToDouble(bits), hash)
            : null;
    }
}

/// <summary>Fields at the points of a <see cref="Surface"/>, at one time. On dry land all but the depth are NaN.</summary>
internal sealed record Frame(string[] Fields, float[][] Values)
{
    public const string Speed = "speed", Depth = "depth";

    /// <summary>Of the finite values. Without any, the lowest is above the highest.</summary>
    public (double Low, double High) Range(int field)
    {
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (float value in Values[field])
        {
            if (float.IsFinite(value)) (low, high) = (value < low ? value : low, value > high ? value : high);
        }
        return (low, high);
    }

    public static Frame Read(BinaryReader file)
    {
        int count = file.ReadUInt16();
        var frame = new Frame(new string[count], new float[count][]);
        for (int k = 0; k < count; k++) (frame.Fields[k], frame.Values[k]) = (file.ReadString(), file.ReadArray<float>());
        return frame;
    }

    public void Write(BinaryWriter file)
    {
        file.Write((ushort)Fields.Length);
        for (int k = 0; k < Fields.Length; k++)
        {
            file.Write(Fields[k]);
            file.WriteArray(Values[k]);
        }
    }
}
