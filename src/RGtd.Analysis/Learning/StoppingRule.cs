namespace RGtd.Analysis;

/// <summary>Says after each epoch whether learning is over.</summary>
internal sealed class StoppingRule
{
    private readonly Func<ImmutableArray<LearnResult>>? _results;
    private int _nextLook = 1;

    private StoppingRule(int mostEpochs, Func<ImmutableArray<LearnResult>>? results)
    {
        MostEpochs = mostEpochs;
        _results = results;
    }

    public int MostEpochs { get; }

    /// <summary>The most epochs, where that number was our choice and not the user's.</summary>
    public int? Cap => _results is null ? null : MostEpochs;

    public static StoppingRule After(int epochs) => new(epochs, null);

    public static StoppingRule OnceConverged(int cap, Func<ImmutableArray<LearnResult>> results) => new(cap, results);

    public bool IsMetAfter(int epochs)
    {
        if (epochs >= MostEpochs)
        {
            return true;
        }

        if (_results is null || epochs < _nextLook)
        {
            return false;
        }

        // A look costs as much as an epoch of a small log, so looks get rarer.
        _nextLook += 1 + (epochs / 16);
        return _results().All(result => result.RelativeDistance <= StepSizeSearch.GoodEnough);
    }
}
