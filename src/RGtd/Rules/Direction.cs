namespace RGtd.Rules;

/// <summary>
/// A rule's answer, per unit of step size:
/// Δθ = Features φ + NextFeatures φ′ − Decay θ, Δh = Auxiliary φ − AuxiliaryDecay h, Δw = Slack φ.
/// </summary>
internal struct Direction<T>
    where T : struct
{
    public T Features;
    public T NextFeatures;
    public T Decay;
    public T Auxiliary;
    public T AuxiliaryDecay;
    public T Slack;
}
