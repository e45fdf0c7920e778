using System.Numerics.Tensors;

namespace RGtd.Analysis;

/// <summary>Logged transitions that can be read any number of times. RGtd.Data opens files as such logs.</summary>
public abstract class TransitionLog
{
    private protected TransitionLog()
    {
    }

    /// <summary>The number of features.</summary>
    public abstract int FeatureCount { get; }

    /// <summary>The features as [state][feature], if the rows hold state numbers into a table.</summary>
    internal virtual double[][]? Table => null;

    /// <summary>Whether the rows hold state numbers, each of which is its own feature.</summary>
    internal virtual bool IsOneHot => false;

    /// <summary>Whether the rows hold state numbers, and not features.</summary>
    internal bool HasStates => IsOneHot || Table is not null;

    /// <summary>False if no row is the first of an episode.</summary>
    internal virtual bool HasEpisodes => true;

    /// <summary>False if every ratio is known to be 1.</summary>
    internal virtual bool HasRatios => true;

    /// <summary>Whether the rows have π and μ, and not only their ratio.</summary>
    internal virtual bool HasProbabilities => false;

    /// <summary>What the reader noticed; complete once the log has been read to its end.</summary>
    internal virtual IEnumerable<Warning> Warnings => [];

    /// <summary>The share of the present pass that has been read.</summary>
    internal virtual double Position => 0;

    /// <summary>Copies transitions from memory.</summary>
    /// <param name="featureCount">The number of features.</param>
    /// <param name="batch">The transitions.</param>
    /// <param name="episodeStarts">Whether each row is the first of an episode; empty if there are no episodes.</param>
    /// <exception cref="ArgumentException">A length is wrong, a number is not finite or a ratio is negative.</exception>
    public static TransitionLog FromBatch(int featureCount, TransitionBatch batch, ReadOnlySpan<bool> episodeStarts = default)
    {
        batch.CheckShape(Guard.FeatureCount(featureCount, Guard.MaxDenseFeatures));
        batch.CheckFinite(featureCount);
        Guard.InRange(episodeStarts.IsEmpty ? batch.Count : episodeStarts.Length, batch.Count, batch.Count, "The length of episodeStarts");
        var chunk = new LogChunk(batch.Count, featureCount, hasStates: false) { Count = batch.Count };
        batch.Features.CopyTo(chunk.Features);
        batch.NextFeatures.CopyTo(chunk.NextFeatures);
        batch.Rewards.CopyTo(chunk.Rewards);
        chunk.Ratios.AsSpan().Fill(1);
        batch.TargetProbabilities.CopyTo(chunk.Targets);
        batch.BehaviorProbabilities.CopyTo(chunk.Behaviors);
        if (!batch.TargetProbabilities.IsEmpty)
        {
            TensorPrimitives.Divide<double>(chunk.Targets, chunk.Behaviors, chunk.Ratios);
        }

        batch.Ratios.CopyTo(chunk.Ratios);
        batch.Truncated.CopyTo(chunk.Truncated);
        batch.Terminated.CopyTo(chunk.Terminated);
        episodeStarts.CopyTo(chunk.First);
        return new InMemory(featureCount, chunk);
    }

    /// <summary>One pass over the checked rows. A chunk is valid until the next is asked for.</summary>
    internal abstract IEnumerable<LogChunk> Read();

    /// <summary>φ of a row, for any log that is not one-hot.</summary>
    internal ReadOnlySpan<double> Features(LogChunk chunk, int row) =>
        Table is { } table ? table[chunk.States[row]] : chunk.Features.AsSpan(row * FeatureCount, FeatureCount);

    /// <summary>φ′ of a row, for any log that is not one-hot.</summary>
    internal ReadOnlySpan<double> NextFeatures(LogChunk chunk, int row) =>
        Table is { } table ? table[chunk.NextStates[row]] : chunk.NextFeatures.AsSpan(row * FeatureCount, FeatureCount);

    /// <summary>Adds φ of a row to a sum.</summary>
    internal void AddFeatures(LogChunk chunk, int row, double[] sum)
    {
        if (IsOneHot)
        {
            sum[chunk.States[row]]++;
        }
        else
        {
            TensorPrimitives.Add(sum, Features(chunk, row), sum);
        }
    }

    private sealed class InMemory(int featureCount, LogChunk chunk) : TransitionLog
    {
        public override int FeatureCount => featureCount;

        internal override bool HasEpisodes { get; } = chunk.First.Contains(true);

        internal override bool HasProbabilities => chunk.Behaviors is [> 0, ..];

        internal override IEnumerable<LogChunk> Read() => [chunk];
    }
}
