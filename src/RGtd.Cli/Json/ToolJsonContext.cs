using System.Text.Json.Serialization;
using RGtd.Storage;

namespace RGtd.Cli;

[JsonSerializable(typeof(ErrorJson))]
[JsonSerializable(typeof(LearnJson))]
[JsonSerializable(typeof(PackJson))]
[JsonSerializable(typeof(RankJson))]
[JsonSerializable(typeof(SolveJson))]
[JsonSerializable(typeof(TargetsJson))]
[JsonSerializable(typeof(SampleJson))]
[JsonSerializable(typeof(ShardStatusJson))]
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class ToolJsonContext : JsonSerializerContext
{
    public static JsonCodec Codec => field ??= new(Default);
}

internal static class JsonLists
{
    /// <summary>The libraries give an empty list for "none", where JSON has null or no key.</summary>
    public static ImmutableArray<double>? OrNull(this ImmutableArray<double> values) => values.IsEmpty ? null : values;
}
