using RGtd.Storage;

namespace RGtd.Cli;

/// <summary>What <c>sample --json</c> prints.</summary>
internal sealed class SampleJson() : ResultsJson("rgtd-sample")
{
    public required long Transitions { get; init; }

    public required double Gamma { get; init; }
}

/// <summary>What <c>run --pack --json</c> prints.</summary>
internal sealed class PackJson() : ResultsJson("rgtd-pack-status")
{
    public required int Runs { get; init; }

    public required int Settings { get; init; }
}

/// <summary>What <c>run --shard --json</c> prints.</summary>
internal sealed class ShardStatusJson() : ResultsJson("rgtd-shard-status")
{
    public required int Shard { get; init; }

    public required int Shards { get; init; }

    public required bool Skipped { get; init; }
}

/// <summary>What any command prints with <c>--json</c> in place of a result.</summary>
internal sealed record ErrorJson(Refusal Error);
