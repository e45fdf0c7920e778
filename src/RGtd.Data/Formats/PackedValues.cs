namespace RGtd.Data;

/// <summary>RLlib packs observations by default: a pickle, compressed with LZ4 and written in Base64.</summary>
internal static class PackedValues
{
    public const string Refusal =
        "RLlib has packed these values as a pickle, which is not read because it can hold code. Record with "
        + "output_compress_columns=[], or unpack them with ray.rllib.utils.compression.unpack_if_needed";

    public const string EpisodesRefusal =
        "the only column is 'item', in which RLlib packs whole episodes with msgpack. Record with "
        + "output_write_episodes=False and output_compress_columns=[], which gives a row for each step.";

    private const int ShortestPacked = 24;

    /// <summary>Whether text begins as an LZ4 frame or a pickle does in Base64.</summary>
    public static bool IsPacked(string text) =>
        text.Length >= ShortestPacked && text.AsSpan(0, 4) is "BCJN" or "gASV" or "gAWV";
}
