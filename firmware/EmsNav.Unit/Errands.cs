using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Core.Wire;
using EmsNav.Unit.Crew;
using EmsNav.Unit.Navigation;

namespace EmsNav.Unit;

/// <summary>Work that takes longer than a tick. Each tick does one slice of whichever is most urgent. Never throws.</summary>
internal sealed class Errands(MapStore maps, Navigator navigator, Destinations destinations, Workflow workflow)
{
    // The last job on offer whose route was found ahead of need, and the switch that it was found for.
    private Job? _foreseen;
    private bool _foreseenLights;

    /// <summary>Where the job on offer leads, as of the last slice of its search.</summary>
    public readonly Goal OfferGoal = new();

    /// <summary>The most urgent errand that is wanted now.</summary>
    public Errand Due(long now, bool blueLights)
    {
        if (maps.Trouble != Trouble.None)
        {
            return destinations.IsTiming ? Errand.Destinations : Errand.None;
        }

        // No route is safe to show until it has been checked against them.
        if (maps.HasNewClosures)
        {
            return Errand.Closures;
        }

        bool isRouteDue = navigator.IsSearchDue(now);
        if (destinations.IsTiming && !(isRouteDue && !navigator.IsSearchOptional))
        {
            return Errand.Destinations;
        }

        Job? offer = workflow.Offer;
        return isRouteDue ? Errand.Route
            : offer != null && (offer != _foreseen || blueLights != _foreseenLights) && navigator.CanForesee(now) ? Errand.Offer
            : navigator.MustPrepare ? Errand.Preparation
            : Errand.None;
    }

    /// <summary>Works on an errand that is due, until so many steps are used up, or it has a result and returns true.</summary>
    public bool Run(Errand errand, long now, bool blueLights, int steps)
    {
        Effort? effort = maps.Map?.Effort;
        effort?.Allow(steps);
        try
        {
            return Work(errand, now, blueLights);
        }
        finally
        {
            effort?.End();
        }
    }

    private bool Work(Errand errand, long now, bool blueLights)
    {
        switch (errand)
        {
            case Errand.Closures when maps.PlaceClosures(now):
                _foreseen = null;
                navigator.Reconsider(SearchReason.Closure);
                return true;
            case Errand.Route:
                return navigator.Search(now);
            case Errand.Destinations:
                navigator.AbandonSearch();
                navigator.HasNews |= destinations.TimeNext(blueLights, now);
                return false;
            case Errand.Offer:
                return Foresee(workflow.Offer!, blueLights, now);
            case Errand.Preparation:
                navigator.Prepare();
                return !maps.Map!.Effort.IsPaused;
            default:
                return false;
        }
    }

    private bool Foresee(Job offer, bool blueLights, long now)
    {
        OfferGoal.Set(offer.LatitudeE6, offer.LongitudeE6);
        OfferGoal.SetWayIn(offer.DoorLatitudeE6, offer.DoorLongitudeE6, offer.HeadingDegrees);
        bool isOver = navigator.Foresee(OfferGoal, now);
        _foreseen = isOver ? offer : null;
        _foreseenLights = blueLights;
        return isOver;
    }
}
