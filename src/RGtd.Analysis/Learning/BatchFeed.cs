namespace RGtd.Analysis;

/// <summary>Turns the chunks of a log into batches of features, in the learners' basis if they have one.</summary>
internal sealed class BatchFeed
{
    private readonly LogPasses _passes;
    private readonly FeatureBasis? _basis;
    private readonly int _featureCount;
    private readonly bool _hasProbabilities;

    // The features of each state, where the log has state numbers.
    private readonly double[][]? _table;

    // Changing the basis costs more than learning, so it is done once for the chunks that stay in memory.
    private readonly Dictionary<LogChunk, Rows> _encoded = [];
    private Rows _scratch = new([], []);

    public BatchFeed(LogPasses passes, FeatureBasis? basis, bool withProbabilities)
    {
        _hasProbabilities = withProbabilities;
        TransitionLog log = passes.Log;
        _passes = passes;
        _basis = basis;
        _featureCount = log.FeatureCount;
        _table = basis is null ? log.Table : log.IsOneHot ? basis.Rows : log.Table?.Select(Encode).ToArray();
    }

    public TransitionBatch BatchOf(LogChunk chunk)
    {
        int count = chunk.Count;
        Rows rows = _table is not null ? LookUp(chunk) : _basis is not null ? Encode(chunk) : new(chunk.Features, chunk.NextFeatures);
        return new(
            rows.Features.AsSpan(0, count * _featureCount),
            chunk.Rewards.AsSpan(0, count),
            rows.NextFeatures.AsSpan(0, count * _featureCount),
            chunk.Ratios.AsSpan(0, count),
            chunk.Terminated.AsSpan(0, count))
        {
            Truncated = chunk.Truncated.AsSpan(0, count),
            Starts = chunk.Starts.AsSpan(0, count),
            TargetProbabilities = chunk.Targets.AsSpan(0, _hasProbabilities ? count : 0),
            BehaviorProbabilities = chunk.Behaviors.AsSpan(0, _hasProbabilities ? count : 0),
        };
    }

    private double[] Encode(double[] features)
    {
        var encoded = new double[features.Length];
        _basis!.Encode(features, encoded);
        return encoded;
    }

    private Rows Encode(LogChunk chunk)
    {
        if (_encoded.TryGetValue(chunk, out Rows known))
        {
            return known;
        }

        if (_passes.IsCached)
        {
            return _encoded[chunk] = new(Encode(chunk.Features), Encode(chunk.NextFeatures));
        }

        Rows rows = ScratchFor(chunk);
        _basis!.Encode(chunk.Features.AsSpan(0, chunk.Count * _featureCount), rows.Features);
        _basis.Encode(chunk.NextFeatures.AsSpan(0, chunk.Count * _featureCount), rows.NextFeatures);
        return rows;
    }

    private Rows LookUp(LogChunk chunk)
    {
        Rows rows = ScratchFor(chunk);
        for (int row = 0; row < chunk.Count; row++)
        {
            _table![chunk.States[row]].CopyTo(rows.Features.AsSpan(row * _featureCount));
            _table[chunk.NextStates[row]].CopyTo(rows.NextFeatures.AsSpan(row * _featureCount));
        }

        return rows;
    }

    private Rows ScratchFor(LogChunk chunk)
    {
        int length = chunk.Count * _featureCount;
        if (_scratch.Features.Length < length)
        {
            _scratch = new(new double[length], new double[length]);
        }

        return _scratch;
    }

    private readonly record struct Rows(double[] Features, double[] NextFeatures);
}
