namespace RGtd.Data;

/// <summary>Tells padding from a new episode, in a row that has the label of an episode which has ended.</summary>
internal sealed class PaddingRule(RowReader rows, LogLayout layout)
{
    /// <summary>Takes note of the row that ends an episode.</summary>
    public void Remember(Episode episode)
    {
        episode.IsPadded = false;
        episode.LastState = rows.Label(layout.Here);
        episode.LastReward = rows.Number(layout.Reward);
    }

    /// <summary>Padding has no reward and stays in one state, or else repeats the last row.</summary>
    public bool Fits(Episode episode)
    {
        ulong? state = rows.Label(layout.Here);
        double reward = rows.Number(layout.Reward);
        bool isFlagged = IsFlagged(layout.Terminated) || IsFlagged(layout.Truncated) || IsFlagged(layout.LastRow);
        bool isSameState = state == episode.LastState;

        bool goesNowhere = isFlagged || layout.There < 0 || state == rows.Label(layout.There);
        bool isIdle = double.IsNaN(reward) || (reward == 0 && (episode.IsPadded ? isSameState : goesNowhere));
        bool isRepeat = isFlagged && isSameState && reward == episode.LastReward;
        episode.IsPadded = true;
        episode.LastState = state;
        return isIdle || isRepeat;
    }

    private bool IsFlagged(int column) => column >= 0 && rows.Flag(column) != 0;
}
