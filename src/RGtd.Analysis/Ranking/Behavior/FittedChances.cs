namespace RGtd.Analysis;

/// <summary>
/// The chance of some event for any row and action. A regression puts the examples in order, and isotonic regression
/// pools neighbours into blocks until the event's share rises from each block to the next. That share is the chance.
/// It can jump from 0 to 1 at a threshold on any sum of columns.
/// </summary>
internal sealed class FittedChances
{
    private readonly CrossFittedRidge _scores;
    private readonly List<double> _highestScores = [];
    private readonly List<Tally> _blocks = [];

    /// <param name="table">The log.</param>
    /// <param name="examples">Each target is 0 or 1.</param>
    /// <param name="sharesState">As for <see cref="ActionDesign"/>.</param>
    /// <param name="cancellation">Stops the work.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FittedChances(DecisionTable table, Example[] examples, bool sharesState, CancellationToken cancellation)
    {
        _scores = new(table, examples, sharesState, cancellation);
        double[] scores = Array.ConvertAll(examples, each => _scores.Predict(each.Row, each.Action));
        Tally[] tallies = Array.ConvertAll(examples, each => new Tally(each.Weight * each.Target, each.Weight));
        Array.Sort(scores, tallies);
        Tally block = default;
        for (int place = 0; place < scores.Length; place++)
        {
            block += tallies[place];
            if (place + 1 < scores.Length && scores[place + 1] == scores[place])
            {
                continue;
            }

            while (_blocks.Count > 0 && _blocks[^1].Share >= block.Share)
            {
                block += _blocks[^1];
                _blocks.RemoveAt(_blocks.Count - 1);
                _highestScores.RemoveAt(_blocks.Count);
            }

            _blocks.Add(block);
            _highestScores.Add(scores[place]);
            block = default;
        }
    }

    /// <summary>From the least share to the greatest.</summary>
    public IReadOnlyList<Tally> Blocks => _blocks;

    /// <summary>The examples that are like a row and an action.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Tally BlockOf(int row, int action)
    {
        int place = _highestScores.BinarySearch(_scores.Predict(row, action));
        return _blocks[place >= 0 ? place : Math.Min(~place, _blocks.Count - 1)];
    }

    /// <summary>How often an event has happened, by weight.</summary>
    public readonly record struct Tally(double Hits, double Trials)
    {
        public double Share => Hits / Trials;

        public static Tally operator +(Tally left, Tally right) =>
            new(left.Hits + right.Hits, left.Trials + right.Trials);
    }
}
