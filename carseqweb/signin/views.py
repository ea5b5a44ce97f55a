"""Signing in by password, by the lecturer's link or by a class link; the account page."""

from typing import Any

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.forms import PasswordChangeForm
from django.contrib.auth.views import LoginView
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_POST

from carseqweb.access import access_of, public
from carseqweb.accounts.models import ApiToken, ClassLink, Workspace
from carseqweb.core.errors import ApiError
from carseqweb.core.names import clean_name
from carseqweb.http.credentials import bind_session, open_workspaces
from carseqweb.runs import quotas
from carseqweb.wakeups.viewers import notify_all_viewers

MAX_TOKENS = 20
# A student has no password, so the cookie is the only key to their work.
STUDENT_SESSION_SECONDS = 180 * 24 * 3600


class SignIn(LoginView):
    template_name = "accounts/sign_in.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(
            has_accounts=settings.CARSEQ_ACCOUNTS or auth.get_user_model().objects.exists(),
            is_classroom=bool(settings.CARSEQ_SIGN_IN_KEY),
            **context,
        )


sign_in = public(SignIn.as_view())


@public
@require_GET
def sign_in_by_link(request: HttpRequest, key: str) -> HttpResponse:
    if not constant_time_compare(key, settings.CARSEQ_SIGN_IN_KEY):
        raise ApiError("This sign-in link is not valid. The server prints a new one at start.", 403)
    _start_session(request, Workspace.main())
    return redirect("pages:home")


@public
@require_POST
def sign_out(request: HttpRequest) -> HttpResponse:
    auth.logout(request)
    notify_all_viewers()
    return redirect("accounts:sign-in")


@public
def join_class(request: HttpRequest, token: str) -> HttpResponse:
    """Joining takes a click, so that a chat app's preview of the link takes nobody's seat."""
    links = ClassLink.objects.filter(token=token, revoked=False, teacher__in=open_workspaces())
    link, access = links.first(), access_of(request)
    if link is None:
        raise ApiError("This class link has been revoked, or never existed.", 404)
    if access.workspace and access.workspace.class_link_id == link.pk:
        return redirect("pages:home")
    if request.method != "POST":
        return render(request, "accounts/join.html", {"link": link})
    with transaction.atomic():
        ClassLink.objects.select_for_update(no_key=True).get(pk=link.pk)
        if link.students.count() >= link.max_students:
            raise ApiError("This class is full. Ask your lecturer for a new link.", 403)
        student = link.students.create(name=clean_name(request.POST.get("name", "")))
    _start_session(request, student)
    request.session.set_expiry(STUDENT_SESSION_SECONDS)
    return redirect("pages:home")


@require_GET
def account(request: HttpRequest) -> HttpResponse:
    return _account_page(request)


@require_POST
@never_cache
def issue_token(request: HttpRequest) -> HttpResponse:
    workspace = access_of(request).owner
    if workspace.tokens.count() >= MAX_TOKENS:
        raise ApiError(f"You have {MAX_TOKENS} tokens already. Revoke some.", 429)
    name = clean_name(request.POST.get("name", "")) or "Unnamed"
    return _account_page(request, new_token=ApiToken.issue(workspace, name))


@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(access_of(request).owner.tokens, pk=pk)
    token.delete()
    notify_all_viewers()
    messages.success(request, f"The token “{token.name}” is revoked.")
    return redirect("accounts:account")


def change_password(request: HttpRequest) -> HttpResponse:
    if not request.user.is_authenticated:
        raise ApiError("You came in by a link or a token, so there is no password to change.", 403)
    form = PasswordChangeForm(request.user, request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return render(request, "accounts/password.html", {"form": form})
    auth.update_session_auth_hash(request, form.save())
    messages.success(request, "Your password is changed, and your other devices are signed out.")
    return redirect("accounts:account")


def _start_session(request: HttpRequest, workspace: Workspace) -> None:
    auth.logout(request)
    bind_session(request.session, workspace)


def _account_page(request: HttpRequest, new_token: str = "") -> HttpResponse:
    workspace = access_of(request).owner
    context = {
        "quota": quotas.quota_of(workspace),
        "megabytes": quotas.bytes_used(workspace) / quotas.MEGABYTE,
        "runs": quotas.active_runs(workspace),
        "tokens": workspace.tokens.all(),
        "new_token": new_token,
    }
    return render(request, "accounts/account.html", context)
