using EmsNav.Core.Wire;
using EmsNav.Unit.Jobs;
using EmsNav.Unit.Screens;
using EmsNav.Unit.Settings;
using EmsNav.Unit.Wording;

namespace EmsNav.Unit.Crew;

/// <summary>Puts offers, pages of a job's text, notices and questions into the screen's model.</summary>
/// <remarks>Each string is made once and kept, since the screen lays a text out again whenever it is another object.</remarks>
internal sealed class JobPresenter(JobBook jobs, Workflow workflow, Buttons buttons, JobReader reader, Words words)
{
    private const int SecondsPerDay = 86_400;
    private const int NoMinutes = int.MinValue;

    /// <summary>A category's name that is no longer than this, such as "1", means nothing by itself.</summary>
    private const int BareCategoryCharacters = 1;

    private Job? _titledJob;
    private int _titleWord;
    private string? _title;
    private Job? _categorisedJob;
    private int _ageMinutes = NoMinutes;
    private string? _sentAgo;
    private string? _divertedFrom;
    private string? _diverted;

    /// <summary>The question that is up, or null if there is none or it is a list.</summary>
    public string? QuestionText => buttons.Question switch
    {
        Question.Decline => words[Word.AskDecline],
        Question.Clear => words[Word.AskClear],
        Question.AtScene => words[Word.AskAtScene],
        Question.Undo => words[Word.AskUndo],
        _ => null,
    };

    /// <summary>Adds the reader's page, if one is up, to a model that is otherwise complete.</summary>
    public void Fill(ScreenModel model, int utcOffsetSeconds, long now)
    {
        Reading reading = reader.Reading;
        CrewJob job = jobs.Focus;
        model.Page = null;
        if (job.Details != _categorisedJob)
        {
            FillCategory(model, job.Details);
        }

        if (reading == Reading.None)
        {
            FillHint(model);
            return;
        }

        bool isAlert = reading is Reading.Change or Reading.StandDown or Reading.Refusal;
        if (model.Kind == ScreenKind.Destinations)
        {
            model.Message = isAlert ? HeadingOf(reading, job) : model.Message;
            return;
        }

        model.Page = reader.Page;
        model.PageIsAlert = isAlert;
        model.PageNumber = reader.PageNumber > 1 || reader.HasMore ? reader.PageNumber : 0;
        model.PageHeading = HeadingOf(reading, job);
        bool isMessage = reading == Reading.Message;
        model.PageColour = isAlert ? Colour.Alarm : isMessage ? Colour.Notice : model.CategoryColour;
        long sent = isAlert ? 0 : isMessage ? jobs.Terminal.Message!.SentMilliseconds : job.Details!.AssignedMilliseconds;
        FillSentTime(model, sent, utcOffsetSeconds);
        if (job == jobs.Offered && job.Details != null)
        {
            FillOffer(model, job, now);
        }
        else if (reader.Page.IsWide)
        {
            model.Kind = ScreenKind.JobText;
            model.Message = null;
        }

        if (reading == Reading.Change && job.Change == JobChange.Moved && model.Message == null)
        {
            model.Message = words[Word.Moved];
            model.MessageIsWarning = true;
        }
    }

    private static void FillSentTime(ScreenModel model, long sentMilliseconds, int utcOffsetSeconds)
    {
        model.PageSeconds = ScreenModel.Unknown;
        if (sentMilliseconds > 0)
        {
            model.PageTimeIsUtc = utcOffsetSeconds == UnitSettings.NoOffset;
            long seconds = (sentMilliseconds / 1000) + (model.PageTimeIsUtc ? 0 : utcOffsetSeconds);
            model.PageSeconds = (int)(seconds % SecondsPerDay);
        }
    }

    private void FillCategory(ScreenModel model, Job? job)
    {
        _categorisedJob = job;
        model.Category = null;
        model.CategoryColour = Colour.None;
        if (job != null && job.Priority != 0)
        {
            string name = job.Category.Length > BareCategoryCharacters ? job.Category : words.Fill(Word.Category, job.Category);
            model.Category = TextPage.Printable(name);
            model.CategoryColour = Colour.OfPriority(job.Priority);
        }
    }

    private void FillHint(ScreenModel model)
    {
        Trip trip = jobs.Current;
        if (model.Message != null || model.Kind == ScreenKind.Destinations)
        {
            return;
        }

        if (jobs.Terminal.IsRefused)
        {
            model.Message = words[Word.HospitalClosed];
            model.MessageIsWarning = true;
        }
        else if (trip.Details != null && trip.Doubt == SceneDoubt.DroveOn && buttons.Right == CrewAction.Undo)
        {
            model.Message = words[Word.DroveOn];
            model.MessageIsWarning = true;
        }
        else if (trip.Details != null && trip.Progress.ReadRevision < trip.Progress.Revision)
        {
            model.Message = words[Word.Unread];
            model.MessageIsWarning = false;
        }
    }

    private void FillOffer(ScreenModel model, CrewJob offer, long now)
    {
        Job job = offer.Details!;
        long age = workflow.Alerts.AgeOf(job, now);
        bool isNew = Alerts.IsNew(age);
        model.Kind = ScreenKind.NewJob;
        model.PageColour = model.CategoryColour;
        model.Title = model.PageHeading = TitleOf(isNew ? Word.NewJob : Word.EarlierJob, job);
        model.HasTarget = true;
        model.TargetLatitudeE6 = job.LatitudeE6;
        model.TargetLongitudeE6 = job.LongitudeE6;
        model.MessageIsWarning = true;
        if (offer.Change != JobChange.None)
        {
            model.Message = offer.Change == JobChange.Moved ? words[Word.Moved] : HeadingOf(Reading.Change, offer);
        }
        else if (jobs.DivertedFrom != null && jobs.DivertedFrom != job.Incident)
        {
            _diverted = (object)jobs.DivertedFrom == (object?)_divertedFrom ? _diverted : Diverted(jobs.DivertedFrom);
            _divertedFrom = jobs.DivertedFrom;
            model.Message = _diverted;
        }
        else
        {
            model.Message = isNew ? null : SentAgo(age == Alerts.UnknownAge ? -1 : (int)(age / 60_000));
        }
    }

    private string Diverted(string reference) =>
        reference.Length == 0 ? words[Word.DivertedFromLast] : words.Fill(Word.Diverted, reference);

    /// <summary>The minutes are negative if they are unknown.</summary>
    private string? SentAgo(int minutes)
    {
        if (minutes != _ageMinutes)
        {
            _ageMinutes = minutes;
            _sentAgo = minutes switch
            {
                < 0 => words[Word.SentEarlier],
                < 120 => words.Fill(Word.SentMinutesAgo, minutes.ToString()),
                _ => words.Fill(Word.SentHoursAgo, (minutes / 60).ToString()),
            };
        }

        return _sentAgo;
    }

    private string? HeadingOf(Reading reading, CrewJob job) => reading switch
    {
        Reading.StandDown => words[Word.StoodDown],
        Reading.Change => words[Word.Changes + (int)job.Change - 1],
        Reading.Refusal => words[Word.NotReceiving],
        Reading.Message => words[jobs.Terminal.Message!.IsMove ? Word.Standby : Word.Message],
        Reading.WholeJob => TitleOf(Word.Job, job.Details!),
        _ => null,
    };

    private string? TitleOf(int word, Job job)
    {
        if (job != _titledJob || word != _titleWord)
        {
            _titledJob = job;
            _titleWord = word;
            _title = words.Fill(word, job.Incident);
        }

        return _title;
    }
}
