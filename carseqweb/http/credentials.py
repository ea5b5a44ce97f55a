"""From what a request or a websocket presents to the `Access` that this grants."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from ipaddress import ip_address

from django.conf import settings
from django.contrib import auth
from django.contrib.sessions.backends.base import SessionBase
from django.contrib.sessions.backends.db import SessionStore
from django.db.models import Q, QuerySet
from django.http import HttpRequest

from carseqweb.access import Access
from carseqweb.accounts.models import ApiToken, Workspace
from carseqweb.runs.models import ShareLink

SESSION_WORKSPACE = "workspace"


@dataclass(frozen=True)
class Credentials:
    """Hashable, so that one check can serve every viewer who presents the same."""

    session: str = ""
    bearer: str = ""
    share: str = ""
    is_local: bool = False

    @classmethod
    def presented(
        cls, headers: Mapping[str, str], cookies: Mapping[str, str], peer: str, share: str
    ) -> "Credentials":
        scheme, _, token = headers.get("authorization", "").partition(" ")
        proxied = any(name in headers for name in ("forwarded", "x-forwarded-for", "x-real-ip"))
        return cls(
            session=cookies.get(settings.SESSION_COOKIE_NAME, ""),
            bearer=token.strip() if scheme.lower() == "bearer" else "",
            share=share,
            is_local=is_loopback(peer) and not proxied,
        )

    def access(self) -> Access:
        share = self._share_link()
        workspace = self._token_workspace() if self.bearer else self._session_workspace()
        if workspace:
            return Access(workspace, share, signed_in=True)
        # Whoever presents a token or a link is held to it, so revoking one means the same here.
        if self.is_local and not (self.bearer or self.share or needs_sign_in()):
            return Access(Workspace.main())
        return Access(share=share)

    def _share_link(self) -> ShareLink | None:
        if not re.fullmatch(r"[\w-]+", self.share):
            return None
        return ShareLink.objects.filter(token=self.share, workspace__in=open_workspaces()).first()

    def _token_workspace(self) -> Workspace | None:
        return open_workspaces().filter(tokens__digest=ApiToken.digest_of(self.bearer)).first()

    def _session_workspace(self) -> Workspace | None:
        if not self.session.isalnum():
            return None
        request = HttpRequest()
        request.session = SessionStore(self.session)
        user = auth.get_user(request)
        if user.is_authenticated:
            return Workspace.objects.get_or_create(user_id=user.pk)[0]
        pk = request.session.get(SESSION_WORKSPACE)
        bound = open_workspaces().filter(link_sessions__session=self.session)
        return bound.filter(pk=pk).first() if pk else None


def bind_session(session: SessionBase, workspace: Workspace) -> None:
    """Sign a fresh session in to a workspace that has no account."""
    session[SESSION_WORKSPACE] = workspace.pk
    session.save()
    workspace.link_sessions.create(session_id=str(session.session_key))


def open_workspaces() -> QuerySet[Workspace]:
    """All but those of disabled accounts, of their students, and of revoked classes."""
    return Workspace.objects.exclude(
        Q(user__is_active=False)
        | Q(class_link__revoked=True)
        | Q(class_link__teacher__user__is_active=False)
    )


def needs_sign_in() -> bool:
    return settings.CARSEQ_ACCOUNTS or bool(settings.CARSEQ_SIGN_IN_KEY)


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host.removeprefix("::ffff:")).is_loopback
    except ValueError:
        return host == "localhost"
