namespace RGtd.Simulation;

/// <summary>How the states of a run are drawn.</summary>
public enum Sampling
{
    /// <summary>Each state is drawn afresh from the state weights d, as in the paper.</summary>
    Iid,

    /// <summary>Each state is the last one's next state, until the episode ends and another starts.</summary>
    Trajectory,
}
